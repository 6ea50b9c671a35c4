import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from './support/compiler.js';
import { projectWith, ROOT } from './support/processes.js';

function compileSource(source, options) {
  const file = join(
    projectWith({
      'main.ts': `import { command, defineApp, option, section, sectionList, sectionMap, t, variant } from 'optlayer';\n${source}`,
    }),
    'main.ts',
  );
  return { file, ...compile([file], options) };
}

test('hovers show plain objects, and an exported app needs no annotation or Node types', () => {
  const { file, program, checker, errors } = compileSource(
    `export const app = defineApp({ options: { db: section({ size: option(t.int, { default: 1 }) }) }, commands: { go: command({ options: { to: option(t.string) } }) } });
     export const { values, command: used } = app.parse();`,
    { types: [], declaration: true, skipLibCheck: false },
  );
  const hovers = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((symbol) =>
      checker.typeToString(
        checker.getTypeOfSymbol(symbol),
        undefined,
        ts.TypeFormatFlags.NoTruncation,
      ),
    );
  expect(errors).toEqual([]);
  expect(hovers.slice(1)).toEqual([
    '{ db: { size: number; }; }',
    '{ name: "go"; values: { to: string | undefined; }; commands: never[]; } | undefined',
  ]);
});

test('every piece of a definition can be exported from a library', () => {
  const { errors } = compileSource(
    `export const options = { a: option(t.int), b: option(t.map(t.tuple(t.int, t.choice(['x', 'y'])))) };
     export const db = section(options);
     export const servers = sectionList({ db, ...options });
     export const shapes = { map: sectionMap(options), maybe: section(options, { optional: true }), one: variant('kind', { a: options, b: { c: option(t.json) } }) };
     export const derived = defineApp({ options: { ...options, ...shapes }, derive: () => ({ a: 1 }) });
     export const inner = command({ options });
     export const outer = command({ options: { db, servers }, commands: { inner, other: inner } });
     export const app = defineApp({ options: { db, servers }, commands: { inner, outer } });
     export const settings = app.parse();
     export const { values, commands, command: used } = settings;
     export const files = settings.explanation().files;`,
    { types: [], declaration: true },
  );
  expect(errors).toEqual([]);
});

test.each([
  [
    "option(t.int, { default: 'x' })",
    'default',
    "Type 'string' is not assignable to type 'number'",
  ],
  ['positional(t.int, { defualt: 1 })', 'defualt', "Did you mean to write 'default'?"],
  [
    "flag({ alias: '-v', default: 1 })",
    'default',
    "Type 'number' is not assignable to type 'boolean",
  ],
  ["flag({ type: t.int, descripton: '' })", 'descripton', "Did you mean to write 'description'?"],
])('the compiler points at the one wrong property of %s', (call, property, message) => {
  const { program } = compileSource(`import { flag, positional } from 'optlayer';\n${call};`);
  const told = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, start, length, messageText }) => [
      file.text.slice(start, start + length),
      messageText,
    ]);
  expect(told).toEqual([[property, expect.stringContaining(message)]]);
});

test('500 options cost the compiler little', () => {
  const section = (index) =>
    `s${index}: section({ ${Array.from({ length: 25 }, (_, key) => `o${key}: option(t.${key % 2 ? 'int, { default: 1 }' : 'list(t.string)'})`)} })`;
  const { program, errors } =
    compileSource(`const settings = defineApp({ options: { ${Array.from({ length: 20 }, (_, index) => section(index))} } }).parse();
    settings.origin('s19.o24');
    export const value: number = settings.values.s3.o1;`);
  expect(errors).toEqual([]);
  expect(program.getInstantiationCount()).toBeLessThan(100_000);
});

test('the public API is as it was released, and holds no any', async () => {
  const dist = join(ROOT, 'dist');
  const printer = ts.createPrinter({ removeComments: true });
  const withoutHash = (text) => text.replace(/-[\w-]{8}(?=\.(?:js|d\.ts))/g, '');
  const declarations = readdirSync(dist)
    .filter((name) => name.endsWith('.d.ts'))
    .map((name) => {
      const file = ts.createSourceFile(
        name,
        readFileSync(join(dist, name), 'utf8'),
        ts.ScriptTarget.Latest,
      );
      return withoutHash(`// ${name}\n${printer.printFile(file)}`);
    });
  expect(declarations.join('')).not.toMatch(/\bany\b/);
  await expect(declarations.join('\n')).toMatchFileSnapshot('snapshots/api.txt');
});
