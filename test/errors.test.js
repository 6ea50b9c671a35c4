import {
  command,
  defineApp,
  DefinitionError,
  flag,
  option,
  positional,
  range,
  section,
  t,
} from 'optlayer';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse } from './support/parsing.js';

test('all problems come at once, each with its place and cure', () => {
  const app = defineApp({
    name: 'serve',
    config: { default: 'serve.toml' },
    env: { prefix: 'SERVE' },
    options: {
      port: option(t.int, { check: range(1, 65535) }),
      db: section({ url: option(t.string, { required: true, secret: true }) }),
    },
  });
  const error = failureOf(app, { cwd: folderWith({ 'serve.toml': '\n\nport = 70000\n' }) });
  expect(error.message).toBe(`serve: 2 problems

serve.toml:3:8  port: 70000 is not between 1 and 65535
  3 | port = 70000
    |        ^^^^^
db.url is required: set --db.url, SERVE_DB_URL, or url under [db] in serve.toml`);
  expect(error.exitCode).toBe(105);
  expect(error.issues[0]).toStrictEqual({
    code: 'validation',
    message: 'port: 70000 is not between 1 and 65535',
    path: 'port',
    origin: { source: 'file', name: 'serve.toml', line: 3, column: 8 },
  });
});

const app = appWith(
  {
    ports: option(t.list(t.int)),
    ratio: option(t.float),
    day: option(t.date),
    mode: option(t.choice(['fast', 'safe'])),
    json: flag({ excludes: 'yaml' }),
    yaml: flag(),
    db: section({ host: option(t.string) }),
  },
  {
    config: { extras: 'error' },
    commands: { build: command({ options: { jobs: option(t.int) } }) },
  },
);

test.each([
  [
    { text: 'ports = [\n  1,\n  x2,\n]' },
    'app.toml:3:3  ports: "x2" is not an integer\n  3 |   x2,\n    |   ^^',
  ],
  [{ text: 'ratio = 0,5' }, 'a comma is ambiguous'],
  [{ text: 'ratio = “1”' }, 'typographic quotes'],
  [{ text: 'day = 03/04/2026' }, 'day and month can stand in either order'],
  [{ text: 'day = 2023-02-30' }, 'not a day or time that exists'],
  [
    { text: 'ratio = 1\nRatio = 2' },
    'app.toml:2:9  Ratio: is given more than once, after ratio (app.toml:1)',
  ],
  [{ text: '[db]\nhots = 1' }, 'app.toml:2:1  unknown key db.hots; did you mean db.host?'],
  [{ text: 'host = 1' }, 'did you mean db.host?'],
  [{ text: '[bd]' }, 'unknown section bd'],
  [{ text: 'db = 1' }, 'db is a section, not a value'],
  [{ text: 'yaml = true', argv: '--json' }, '--json cannot be used with yaml (app.toml:1)'],
  [{ argv: '--mode fsat' }, '--mode: "fsat" is not one of fast, safe; did you mean fast?'],
  [{ argv: '--jsno' }, 'unknown option --jsno; did you mean --json?'],
  [{ argv: '-json' }, 'did you mean --json?'],
  [{ argv: 'biuld' }, 'unknown command "biuld"; did you mean build?'],
  [{ argv: 'build --json' }, 'put it before build'],
  [{ argv: '--jobs' }, 'it belongs after build'],
  [{ argv: ['--ratio', '\x1b[2J\n'] }, '"\\u001b[2J\\n" is not a number'],
])('%j', (input, message) => expect(failureOf(app, input).message).toContain(message));

test('an excerpt of a very long line stays short', () => {
  const { message } = failureOf(app, {
    text: `ports = [${'1, '.repeat(50_000)}x, ${'1, '.repeat(50_000)}]`,
  });
  expect(message.length).toBeLessThan(400);
});

test('an option that a broken file does set is not also called missing', () => {
  const needy = appWith({ host: option(t.string, { required: true }) });
  expect(failureOf(needy, { text: 'host = "a' }).issues).toHaveLength(1);
});

test("an error in the program's own callback is not taken for bad input", () => {
  const broken = appWith({}, { onComplete: () => JSON.parse('') });
  expect(() => parse(broken)).toThrow(SyntaxError);
});

const text = option(t.string);

test.each([
  [{ options: { a: option(t.int, { alias: '-x' }), b: flag({ alias: '-x' }) } }, /-x clashes/],
  [{ options: { poolSize: text, 'pool-size': text } }, /clashes/],
  [{ ignoreCase: true, options: { a: text, A: text } }, /clashes/],
  [{ env: { prefix: 'A' }, options: { dbUrl: text, db: section({ url: text }) } }, /A_DB_URL/],
  [{ config: {}, options: { config: text } }, /built-in/],
  [{ options: { a: option(t.int, { default: 'x' }) } }, /default is not of type int/],
  [{ options: { a: option(t.int, { default: 0, check: range(1, 2) }) } }, /default is not between/],
  [{ options: { cert: option(t.string, { needs: 'kye' }), key: text } }, /did you mean key/],
  [{ options: { a: positional(t.string, { defualt: 'x' }) } }, /did you mean default/],
  [{ groups: { g: { members: ['g'] } } }, /itself/],
  [{ commands: { a: command({ alias: 'b' }), b: command() } }, /also that of a/],
])('a mistake in the definition fails at once: %#', (settings, message) => {
  expect(() => defineApp(settings)).toThrow(DefinitionError);
  expect(() => defineApp(settings)).toThrow(message);
});
