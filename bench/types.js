// Type-checks an app of 500 options, and the same shape in zod, each in a project of its own.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ROUNDS = 7;
const KINDS = [
  ['option(t.int, { default: 1 })', 'z.number().int().default(1)'],
  ['option(t.string, { required: true })', 'z.string()'],
  ['option(t.list(t.string))', 'z.array(z.string()).optional()'],
  ['flag()', 'z.boolean().default(false)'],
  ["option(t.choice(['a', 'b']), { default: 'a' })", "z.enum(['a', 'b']).default('a')"],
];

function shapeOf(side, nest) {
  const members = Array.from(
    { length: 25 },
    (_, key) => `o${key}: ${KINDS[key % KINDS.length][side]}`,
  );
  return Array.from({ length: 20 }, (_, index) => `s${index}: ${nest}({ ${members} })`).join(',\n');
}

const USE = 'export const value: number = values.s19.o20;';
const SOURCES = {
  optlayer: `import { defineApp, flag, option, section, t } from 'optlayer';
    const { values } = defineApp({ options: { ${shapeOf(0, 'section')} } }).parse(); ${USE}`,
  zod: `import { z } from 'zod';
    const values = z.object({ ${shapeOf(1, 'z.object')} }).parse({}); ${USE}`,
};

function check(file) {
  const start = process.cpuUsage();
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const program = ts.createProgram([file], options);
  const [problem] = ts.getPreEmitDiagnostics(program);
  if (problem) throw new Error(ts.flattenDiagnosticMessageText(problem.messageText, '\n'));
  return {
    milliseconds: process.cpuUsage(start).user / 1000,
    instantiations: program.getInstantiationCount(),
  };
}

const folder = mkdtempSync(join(tmpdir(), 'optlayer-types-'));
try {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/optlayer'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/zod'), join(folder, 'node_modules/zod'), 'junction');
  const runs = { optlayer: [], zod: [] };
  for (const name in SOURCES) writeFileSync(join(folder, `${name}.mts`), SOURCES[name]);
  for (let round = 0; round < ROUNDS; round++)
    for (const name in SOURCES) runs[name].push(check(join(folder, `${name}.mts`)));
  for (const name in runs) {
    const median = runs[name].sort((a, b) => a.milliseconds - b.milliseconds)[ROUNDS >> 1];
    console.log(
      `${name}: ${median.milliseconds.toFixed(0)} ms of CPU, ${median.instantiations} instantiations`,
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
