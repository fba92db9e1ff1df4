import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Client, ROOT_KEY } from './Client.js';
import { onFileEnd, onTestEnd } from './onTestEnd.js';

const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
let second;

/** Runs the built command in a process of its own, which ends with the test. */
export function tillbook(args, env = {}, endWith = onTestEnd, { command = [process.execPath, main], cwd } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('TILLBOOK_'));
  const child = spawn(command[0], [...command.slice(1), ...args], {
    cwd,
    detached: cwd !== undefined,
    env: { ...Object.fromEntries(inherited), ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const stop = (signal = 'SIGTERM') => {
    // npx does not pass every signal on, so there the whole group gets it.
    if (cwd && child.exitCode === null && child.signalCode === null) process.kill(-child.pid, signal);
    else child.kill(signal);
    return ended;
  };
  endWith(stop);
  return { child, output, ended, stop };
}

/** `tillbook serve` on a free port, once it is ready. */
export async function serve(args, env = {}, endWith?, installed?) {
  const running = tillbook(['serve', '--port', '0', ...args], env, endWith, installed);
  const ready = once(running.child.stdout, 'data');
  await Promise.race([ready, running.ended.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  const [, origin] = /ready at (\S+)\/graphql/.exec(running.output.stdout);
  const key = env.TILLBOOK_ROOT_KEY ?? /Key +(\S+)/.exec(running.output.stdout)[1];
  return { ...running, client: new Client(origin, key) };
}

/** Another server process on the shop's database. It stays, with its workers, until the end of the file. */
export async function secondServer({ uri }) {
  second ??= await serve(
    ['--mongo-uri', uri, '--deadline-ms', '20000', '--test-providers'],
    { TILLBOOK_ROOT_KEY: ROOT_KEY },
    onFileEnd,
  );
  return second.client;
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tillbook-test-'));
  onTestEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

/** Takes a port, and drops whoever connects to it. */
export async function occupyPort(port = 0) {
  const server = createServer((socket) => socket.destroy()).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const release = () => new Promise((resolve) => server.close(resolve));
  onTestEnd(release);
  return { port: server.address().port, release };
}
