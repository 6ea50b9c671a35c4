import fc from 'fast-check';
import {
  command,
  ConfigError,
  count,
  defineApp,
  flag,
  ini,
  json,
  npmIni,
  option,
  positional,
  section,
  sectionList,
  t,
  toml,
} from 'optlayer';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { RUNS, text } from './support/arbitraries.js';
import { folderWith, writeFiles } from './support/folders.js';
import { parse } from './support/parsing.js';

const options = {
  n: option(t.int, { alias: '--num', implicit: 1, needs: 'on' }),
  on: flag({ alias: '-o,!--off' }),
  v: count({ alias: '!-q' }),
  list: option(t.list(t.tuple(t.string, t.float)), { delimiter: ',', expected: [1, 3] }),
  rows: option(t.list(t.list(t.duration))),
  map: option(t.map(t.list(t.int))),
  data: option(t.schema(z.object({ n: z.number() }))),
  key: option(t.bytes, { secret: true }),
  db: section({
    n: option(t.date),
    server: sectionList({ n: option(t.size), map: option(t.map(t.url)) }),
  }),
  first: positional(t.string),
  rest: positional(t.list(t.complex)),
};

const appWith = (grammar) =>
  defineApp({
    name: 'app',
    ...grammar,
    options: { ...options, profile: option(t.string) },
    config: { profile: 'profile', extras: grammar.extras },
    env: { prefix: 'APP', dotenv: true },
    flags: { explainConfig: true, printConfig: true, helpAll: true },
    groups: {
      some: { members: ['on', 'go'], enables: 'other', requireOptions: [0, 1] },
      other: { members: ['rows'], enabled: false },
    },
    commands: {
      go: command({ options, repeatable: true, commands: { far: command({ options }) } }),
      stop: command(),
    },
  });

const SWITCHES = [
  'ignoreCase',
  'windowsStyle',
  'prefixMatching',
  'fallthrough',
  'prefixCommand',
  'validatePositionals',
  'validateOptionArguments',
  'positionalsAtEnd',
  'configurable',
];
const apps = fc
  .record({
    ...Object.fromEntries(SWITCHES.map((name) => [name, fc.boolean()])),
    extras: fc.constantFrom('error', 'capture', 'ignore'),
  })
  .map(appWith);
const NAMES = [
  ...Object.keys(options),
  'go',
  'far',
  'stop',
  'server',
  'profile',
  'default',
  '0',
  '1',
  '__proto__',
];
const MARKS = [...'=,.[]{}"\'#;:\\ \n\n-/', ' = ', '[[', ']]', '1', '1s', 'true', '"""', 'null'];
const soup = (maxLength) =>
  fc
    .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...NAMES, ...MARKS) }, text), {
      maxLength,
      size: 'max',
    })
    .map((parts) => parts.join(''));
const path = fc
  .array(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 4 })
  .map((parts) => parts.join('.'));
const value = fc.oneof(
  soup(4),
  fc.constantFrom('1', '[]', '{}', '[{}]', '[[1], 2]', '{ n = 1 }', '[1, { n = [] }]', '"1s"'),
);
const lines = fc
  .array(
    fc.oneof(
      path.map((key) => `[${key}]`),
      path.map((key) => `[[${key}]]`),
      path,
      fc.tuple(path, value).map((pair) => pair.join(' = ')),
    ),
    { maxLength: 8 },
  )
  .map((all) => all.join('\n'));

function expectAnAnswer(app, input) {
  let settings;
  try {
    settings = parse(app, input);
    expect(
      settings.explain() + settings.configToStr({ defaults: true }) + JSON.stringify(settings),
    ).toContain('Setting');
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    expect(error.message).not.toMatch(/[\0-\x09\x0b-\x1f]/);
  }
  expect(Object.keys(Object.prototype)).toEqual([]);
}

const MANY = { ...RUNS, numRuns: RUNS.numRuns * 5 };

test('any arguments give settings or a ConfigError', () => {
  const token = fc.oneof(
    soup(3),
    path,
    path.map((name) => `--${name}`),
    fc.tuple(path, value).map(([name, given]) => `--${name}=${given}`),
    fc.constantFrom('--', '++', '-ovq', '-n5', '/on', '--print-config', '--explain-config'),
  );
  fc.assert(
    fc.property(apps, fc.oneof(fc.array(token), soup(12)), (app, argv) =>
      expectAnAnswer(app, { argv }),
    ),
    MANY,
  );
});

test('any file gives settings or a ConfigError', () => {
  const formats = fc.constantFrom(
    toml(),
    toml({ strict: true }),
    toml({ valueSeparator: ':' }),
    ini({ section: 'db', maxLayers: 2 }),
    ini(),
    json(),
    npmIni(),
  );
  const contents = fc.oneof(soup(30), lines, lines, fc.uint8Array(), fc.json());
  fc.assert(
    fc.property(apps, contents, formats, (app, given, format) =>
      expectAnAnswer(app, { text: given, format }),
    ),
    MANY,
  );
});

test('any variables and .env file give settings or a ConfigError', () => {
  const cwd = folderWith();
  const env = fc.dictionary(
    path.map((name) => `APP_${name.replaceAll('.', '_').toUpperCase()}`),
    value,
    { maxKeys: 4 },
  );
  fc.assert(
    fc.property(apps, env, env, soup(8), (app, variables, inFile, tail) => {
      writeFiles(cwd, {
        '.env':
          Object.entries(inFile)
            .map((pair) => `${pair.join('=')}\n`)
            .join('') + tail,
      });
      expectAnAnswer(app, { env: variables, cwd });
    }),
    RUNS,
  );
});
