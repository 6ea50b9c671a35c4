import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { node, projectWith, ROOT, run } from './support/processes.js';

const program = (settings, ending = 'console.log(JSON.stringify(app.parseOrExit().values))') => `
  import { defineApp, option, t } from 'optlayer';
  const app = defineApp({ name: 'app', config: {}, options: { port: option(t.int) }, ${settings} });
  ${ending};`;

const start = (source, args, options) =>
  node(['--max-old-space-size=512', 'main.js', ...args], {
    cwd: projectWith({ 'main.js': source }),
    ...options,
  });
const piped = (source, line) =>
  run(
    'bash',
    [
      '--norc',
      '-c',
      line.replace('PROGRAM', `"${process.execPath}" --max-old-space-size=512 main.js`),
    ],
    { cwd: projectWith({ 'main.js': source }) },
  );

test('--config - reads standard input, and warnings go to standard error', () => {
  expect(start(program(''), ['--config', '-'], { input: 'port = 1\nprot = 2' })).toMatchObject({
    status: 0,
    stdout: '{"port":1}\n',
    stderr: 'app: warning: <stdin>:2:1  unknown key prot; did you mean port?\n',
  });
});

test('an error exits with its code, and its message can be replaced', () => {
  expect(start(program(''), ['--port', 'x'])).toMatchObject({
    status: 104,
    stdout: '',
    stderr: 'app: 1 problem\n\n--port: "x" is not an integer\n',
  });
  expect(start(program('failureMessage: (error) => error.issues[0].code'), ['-x'])).toMatchObject({
    status: 109,
    stderr: 'extras\n',
  });
});

test('help has colour only when asked for, away from a terminal', () => {
  const isColored = (env) => start(program(''), ['-h'], { env }).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '0' }].map(isColored)).toEqual([
    false,
    true,
    false,
  ]);
});

test('long output is whole through a slow pipe, and a closed pipe ends quietly', () => {
  const talkative = program("description: 'line\\n'.repeat(100_000), footer: 'the end'");
  expect(piped(talkative, 'PROGRAM -h | (sleep 0.3; tail -1)').stdout).toBe('the end\n');
  expect(piped(talkative, 'set -o pipefail; PROGRAM -h | head -1')).toMatchObject({
    status: 0,
    stderr: '',
  });
});

describe('past the limits, in 512 MiB', () => {
  const exitCodeOf = (call) =>
    program('', `await (async () => ${call})().catch((error) => process.exit(error.exitCode))`);
  test.each([
    ['endless standard input', program(''), 'yes | PROGRAM --config -'],
    ['an endless device', program(''), 'PROGRAM --config /dev/zero'],
    ['an endless stream', exitCodeOf('app.parseFromStream(process.stdin)'), 'yes | PROGRAM'],
    [
      'deep nesting',
      exitCodeOf("app.parseFromStream((async function* () { yield 'a = ' + '['.repeat(6e7) })())"),
      'PROGRAM',
    ],
    ['bare keys', program(''), 'yes k | head -c 60000000 | PROGRAM --config -'],
    ['tables', program(''), "yes '[[server]]' | head -c 55000000 | PROGRAM --config -"],
    ['too many arguments', exitCodeOf("app.parse({ argv: 'x '.repeat(3e7) })"), 'PROGRAM'],
  ])('%s', (_, source, line) => expect(piped(source, line).status).toBe(110));
});

describe('examples', () => {
  const example = (file, args = '') =>
    node([join(ROOT, 'examples', file), ...args.split(' ').filter(Boolean)], {
      cwd: join(ROOT, 'examples', file, '..'),
    }).stdout;

  test('the demo shows all three uses', () =>
    expect(example('serve/demo.js')).toMatchFileSnapshot('snapshots/demo.txt'));

  test('a file draws what the command line does', () => {
    const drawn = example('draw/draw.js', 'circle 4.4 circle 10.7 rectangle 4 4 ++ triangle 4.5');
    expect(drawn).toMatch(/^circle with area 60.8\n[^]*total area 445.3\n$/);
    expect(example('draw/draw.js', '--config shapes.toml')).toBe(drawn);
  });

  test('the number of arguments switches positionals', () => {
    expect([example('range/range.js', '2'), example('range/range.js', '1 5 12')]).toEqual([
      '1\n2\n',
      '1\n6\n11\n',
    ]);
  });
});

test('the bundled packages are credited', () => {
  const notices = readFileSync(join(ROOT, 'dist/THIRD-PARTY-LICENSES.md'), 'utf8');
  expect(notices.match(/^## .*/gm)).toEqual(['## smol-toml', '## ini', '## dotenv']);
});

describe('every argument is read, whether or not a script stands before them', () => {
  const words = `import('optlayer').then((o) => console.log(String(
    o.defineApp({ options: { words: o.positional(o.t.list(o.t.string)) } }).parse().values.words)))`;
  const electron = `Object.defineProperty(process.versions, 'electron', { value: '31.0.0' });`;
  const worker = `void new worker_threads.Worker('./main.js', { argv: ['a', 'b'] })`;

  test.each([
    ['node -e', '', ['-e', words, 'a', 'b']],
    ['node --eval=', '', [`--eval=${words}`, '--', 'a', 'b']],
    ['a worker under node -e', '', ['-e', worker]],
    ['Electron as Node', electron, ['main.js', 'a', 'b']],
    [
      'Electron in development',
      `${electron} process.type = 'browser'; process.defaultApp = true;`,
      ['main.js', 'a', 'b'],
    ],
    [
      'packaged Electron',
      `${electron} process.type = 'browser'; process.argv.splice(1, 1);`,
      ['main.js', 'a', 'b'],
    ],
  ])('%s', (_, setUp, args) => {
    expect(node(args, { cwd: projectWith({ 'main.js': setUp + words }) }).stdout).toBe('a,b\n');
  });
});
