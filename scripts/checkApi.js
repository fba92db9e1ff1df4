// Compares the SDL and the public types with those recorded in api/, and fails on a breaking change. It also fails when
// something was added and not recorded: --record records it, and still refuses to record a break.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSchema, findBreakingChanges, printSchema } from 'graphql';
import ts from 'typescript';
import { readTypeDefs } from '../dist/schema/typeDefs.js';

const { values } = parseArgs({ options: { record: { type: 'boolean' }, against: { type: 'string', default: 'api' } } });
const [recorded, built] = [resolve(values.against), resolve('dist')];
const entries = [join(recorded, 'types/index.d.ts'), join(built, 'index.d.ts')];

const program = ts.createProgram(entries, { strict: true, module: ts.ModuleKind.NodeNext, types: ['node'] });
const checker = program.getTypeChecker();

function exportsOf(path) {
  const file = program.getSourceFile(path);
  const symbols = file ? checker.getExportsOfModule(checker.getSymbolAtLocation(file)) : [];
  return new Map(
    symbols.map((each) => [each.name, each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each]),
  );
}

/** Everything is reached from some exported value, so comparing those finds what no longer fits, in or out. */
function* brokenTypes() {
  const [before, now] = entries.map(exportsOf);
  for (const [name, old] of before) {
    const current = now.get(name);
    if (!current) {
      yield `The export ${name} is gone.`;
      continue;
    }
    const isValue = old.flags & ts.SymbolFlags.Value;
    if (isValue && !checker.isTypeAssignableTo(checker.getTypeOfSymbol(current), checker.getTypeOfSymbol(old))) {
      yield `${name} no longer fits its recorded type.`;
    }
    // An optional member can go without making anything unassignable.
    const [oldType, currentType] = [old, current].map((symbol) => checker.getDeclaredTypeOfSymbol(symbol));
    for (const member of oldType.getProperties().filter((each) => !each.name.startsWith('__@'))) {
      if (!currentType.getProperty(member.name)) yield `${name}.${member.name} is gone.`;
    }
  }
}

const schema = buildSchema(readTypeDefs());
const recordedSchema = buildSchema(readFileSync(join(recorded, 'schema.graphql'), 'utf8'));
const breaks = [...findBreakingChanges(recordedSchema, schema).map(({ description }) => description), ...brokenTypes()];
if (breaks.length > 0) {
  console.error(['These changes would break programs:', ...breaks].join('\n  '));
  process.exit(1);
}

const declarations = program.getSourceFiles().filter(({ fileName }) => !relative(built, fileName).startsWith('..'));
const files = new Map([
  ['schema.graphql', `${printSchema(schema)}\n`],
  ...declarations.map(({ fileName, text }) => [join('types', relative(built, fileName)), text]),
]);

if (values.record) {
  rmSync(recorded, { recursive: true });
  for (const [name, text] of files) {
    mkdirSync(dirname(join(recorded, name)), { recursive: true });
    writeFileSync(join(recorded, name), text);
  }
} else {
  const present = readdirSync(recorded, { recursive: true });
  if (
    [...files].some(([name, text]) => !present.includes(name) || readFileSync(join(recorded, name), 'utf8') !== text)
  ) {
    console.error('The API has grown. Record that with `npm run check:api -- --record`.');
    process.exit(1);
  }
}
