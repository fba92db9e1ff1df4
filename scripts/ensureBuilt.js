// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
// It runs before node_modules exists, so it imports nothing but Node.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const BUILT = 'dist/.built';
const INSTALLED = 'node_modules/.package-lock.json';

/** Copied into the package, so that its users need not install React. */
const graphiqlFiles = {
  'graphiql.js': 'graphiql/dist/index.umd.js',
  'graphiql.css': 'graphiql/dist/style.css',
  'graphiql.LICENSE': 'graphiql/LICENSE',
  'react.js': 'react/umd/react.production.min.js',
  'react-dom.js': 'react-dom/umd/react-dom.production.min.js',
  'react.LICENSE': 'react/LICENSE',
};

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command, args, options) {
  const { status } = spawnSync(command, args, { stdio: 'inherit', ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  console.error('Installing dependencies…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    shell: process.platform === 'win32',
  });
}

function build() {
  console.error('Building…');
  rmSync('dist', { recursive: true, force: true });
  // `npm run typecheck` checks the types; skipping that here makes the first start quicker.
  run(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck']);
  cpSync('src', 'dist', { recursive: true, filter: (path) => !path.endsWith('.ts') });
  for (const [name, source] of Object.entries(graphiqlFiles)) {
    cpSync(join('node_modules', source), join('dist/server/graphiql', name));
  }
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(BUILT, '');
}

if (changedAt('package-lock.json') > changedAt(INSTALLED) || !existsSync('node_modules/typescript')) install();

const sources = readdirSync('src', { recursive: true }).map((path) => join('src', path));
const isStale = [...sources, 'tsconfig.json', INSTALLED].some((path) => changedAt(path) > changedAt(BUILT));
if (isStale || process.argv.includes('--force')) build();
