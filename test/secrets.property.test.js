import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  ConfigError,
  command,
  flag,
  objectSource,
  option,
  section,
  sectionMap,
  t,
  textSource,
} from 'optlayer';
import { yaml } from 'optlayer/yaml';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';
import { projectWith, ROOT, run } from './support/processes.js';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 600);
// No run of three of these characters stands in any message.
const SECRETS = ['Zq7xKv9wJq', 'Zq7x/Kv9w+Jq==', 'Zq7x Kv9w Jq'];
const PARTS = /zq7|q7x|kv9|v9w|9wj|wjq/i;

const DEFINITION = `{
  config: { extras },
  env: { prefix: 'APP', dotenv: true },
  flags: { explainConfig: true, printConfig: true },
  commands: { deploy: command({ options: { target: option(t.string) } }) },
  options: {
    port: option(t.int),
    name: option(t.string),
    ids: option(t.list(t.int)),
    loud: flag(),
    token: option(t.string, { secret: true, alias: '-t' }),
    db: section({ host: option(t.string), password: option(t.string, { secret: true, check: (text) => text.length < 12 ? undefined : 'not ' + text }) }),
    quotas: option(t.map(t.int), { secret: true }),
    users: sectionMap({ apiKey: option(t.string, { secret: true }), age: option(t.int) }),
  },
}`;
const define = new Function(
  'command',
  'flag',
  'option',
  'section',
  'sectionMap',
  't',
  'extras',
  `return ${DEFINITION}`,
);
const APPS = ['warn', 'error'].map((extras) => {
  const { options, ...settings } = define(command, flag, option, section, sectionMap, t, extras);
  return appWith(options, settings);
});

const DOCUMENTS = {
  'app.toml': (s) =>
    `port = 80\ntoken = "${s}"\nids = [1, 2]\nname = "web"\n[db]\nhost = "h" # main\npassword = '${s}'\n[users.ann]\nage = 3\napi-key = "${s}"\n[quotas]\n"${s}" = 1\n`,
  'inline.toml': (s) =>
    `db = { host = "h", password = "${s}" }\nport = 80\nusers = { ann = { api-key = "${s}", age = 3 } }\nquotas = { "${s}" = 1 }\n`,
  'app.ini': (s) =>
    `port = 80\nname = web\ntoken = ${s}\nids = 1 2\n[db]\nhost = h\npassword = ${s}\n`,
  'app.json': (s) =>
    `{\n"port": 80, "token": "${s}",\n"db": {"password": "${s}", "host": "h"},\n"ids": [1, 2],\n"quotas": {"${s}": 1}\n}\n`,
  'app.yaml': (s) => `port: 80\ntoken: ${s}\nids: [1, 2]\ndb:\n  host: h\n  password: "${s}"\n`,
  '.env': (s) =>
    `APP_PORT=80\nAPP_TOKEN=${s}\nAPP_NAME="web"\nAPP_DB_PASSWORD="${s}"\nAPP_IDS=1,2\n`,
};

const nth = (text, pattern, n, change) => {
  const all = [...text.matchAll(pattern)];
  const match = all[n % all.length];
  return match
    ? text.slice(0, match.index) + change(match[0]) + text.slice(match.index + match[0].length)
    : text;
};
const KEYS = /token|password|api-key|quotas|port|host|\bdb\b/gi;
const SLIPS = [
  (text, n) => nth(text, /\n/g, n, () => ' '),
  (text, n) => nth(text, /\n/g, n, () => ''),
  (text, n) => nth(text, /["']/g, n, () => ''),
  (text, n) => nth(text, /[\]}]/g, n, () => ''),
  (text, n) => nth(text, /(?<==|:) ?|Kv/g, n, (found) => `\n${found}`),
  (text, n) => nth(text, /(?<=\w|") ?[=:]/g, n, () => ''),
  (text, n) => nth(text, /Kv|80|web/g, n, (found) => `"${found}`),
  (text, n) => nth(text, KEYS, n, (key) => key.slice(0, -2) + key.at(-1) + key.at(-2)),
  (text, n) => nth(text, /^\[.*\n/gm, n, () => ''),
  (text, n) => nth(text, /^.*\n/gm, n, (line) => line + line),
  (text, n) => nth(text, /\b(?:80|1|3)\b/g, n, () => 'x'),
];
const ARGUMENT_SLIPS = [
  (args, at) => args.toSpliced(at, 2, ...args.slice(at, at + 2).reverse()),
  (args, at) =>
    PARTS.test(args[at]) || /token|password|api-key/.test(args[at]) ? args : args.toSpliced(at, 1),
  (args, at) => args.toSpliced(at, 2, args.slice(at, at + 2).join(' ')),
  (args, at) => args.toSpliced(at, 2, args.slice(at, at + 2).join('')),
  (args, at) => args.toSpliced(at, 1, ...args[at].split(' ')),
  (args, at) => args.with(at, args[at].replace(/^--(?=.*=)/, '')),
  (args, at) =>
    args.with(
      at,
      nth(args[at], KEYS, 0, (key) => key.slice(0, -2) + key.at(-1) + key.at(-2)),
    ),
];

const secret = fc.constantFrom(...SECRETS);
const slipOf = (slips) => fc.tuple(fc.constantFrom(...slips), fc.nat(40));
const damagedFile = fc
  .tuple(fc.constantFrom(...Object.keys(DOCUMENTS)), secret, slipOf(SLIPS))
  .map(([name, value, [slip, n]]) => ({ name, text: slip(DOCUMENTS[name](value), n) }));
const damagedArguments = fc.tuple(secret, slipOf(ARGUMENT_SLIPS)).map(([value, [slip, n]]) => {
  const args = [
    '--port',
    '80',
    '--token',
    value,
    '--name',
    'web',
    `--db.password=${value}`,
    '--ids',
    '1',
    '2',
    '--users.ann.api-key',
    value,
    '--loud',
    'deploy',
  ];
  return slip(args, n % args.length);
});

const everythingOf = (value) =>
  `${inspect(value, { depth: null, showHidden: true })} ${inspect(value, { depth: null, customInspect: false })} ${JSON.stringify(value)}`;

function expectHidden(input) {
  for (const app of APPS) {
    for (const request of [[], ['--explain-config'], ['--print-config']]) {
      let shown;
      try {
        const settings = app.parse({
          env: {},
          ...input,
          argv: [...request, ...(input.argv ?? [])],
        });
        shown = [settings, settings.warnings, settings.explain(), settings.explanation()];
      } catch (error) {
        if (!(error instanceof ConfigError)) throw error;
        shown = [error.message, error.issues, error.warnings];
      }
      const leak = everythingOf(shown)
        .split('\n')
        .find((line) => PARTS.test(line));
      expect(leak).toBeUndefined();
    }
  }
}

test('no slip in a file shows a secret', () => {
  const property = fc.property(damagedFile, ({ name, text }) =>
    expectHidden(
      name === '.env'
        ? { cwd: folderWith({ [name]: text }) }
        : {
            sources: [
              textSource(text, { name, format: name.endsWith('yaml') ? yaml() : undefined }),
            ],
          },
    ),
  );
  fc.assert(property, { seed: SEED, numRuns: RUNS });
});

test('no slip on the command line shows a secret', () => {
  fc.assert(
    fc.property(damagedArguments, (argv) => expectHidden({ argv })),
    { seed: SEED, numRuns: RUNS / 3 },
  );
});

test.each(SECRETS)('a variable, an object or a failing source does not show %s', (value) => {
  const failing = {
    name: 'store',
    priority: 1,
    read: () => JSON.parse(`{"token":"${value}"}`).port.x,
  };
  const throwing = {
    name: 'store',
    priority: 1,
    read() {
      throw new Error(`bad answer: token=${value}`);
    },
  };
  for (const env of [
    { APP_CONFIG: `token = "${value}"` },
    { APP_TOKEN_FILE: value },
    { APP_QUOTAS: value },
    { APP_PORT: `80 APP_TOKEN=${value}` },
    { APP_TOKNE: value },
    { APP_DB: `{"password":"${value}"}` },
  ])
    expectHidden({ env });
  for (const source of [
    objectSource({ token: [value, value], db: value, tokne: value, quotas: { [value]: 'x' } }),
    failing,
    throwing,
  ])
    expectHidden({ sources: [source] });
});

test.each([
  { text: `port = 80 quotas.a = "${SECRETS[0]}"` },
  { text: `port = 80 token[] = "${SECRETS[0]}"` },
  { text: `port = 80 token ${SECRETS[0]}` },
  { text: `token = "${SECRETS[0]}"\nname = "db://u:${SECRETS[0]}@h"` },
  { text: `token = "${SECRETS[0]}"\nname = "db://u:${SECRETS[0]}@h"`, argv: ['--token=new'] },
  { argv: ['--token', 'a', '--Kv9w'] },
  { argv: ['--name', `-t${SECRETS[0]}`] },
  { argv: ['\u2014token', SECRETS[0]] },
])('a secret that ran into another value stays hidden: %j', ({ text = '', argv }) =>
  expectHidden({ argv, sources: [textSource(text)] }),
);

test('the optlayer command shows no secret of a damaged file', () => {
  const files = fc.sample(
    damagedFile.filter(({ name }) => /toml|ini|json/.test(name)),
    { seed: SEED, numRuns: 40 },
  );
  const named = Object.fromEntries(
    files.map(({ name, text }, index) => [`${index}-${name}`, text]),
  );
  const module = `import { command, defineApp, flag, option, section, sectionMap, t } from 'optlayer';
const extras = 'warn';
export default defineApp(${DEFINITION});`;
  const cwd = projectWith({ 'app.mjs': module, ...named });
  const names = Object.keys(named);
  const lines = [
    ['check', ...names],
    ['token', SECRETS[0]],
    ['get', 'token', SECRETS[0]],
    ['check', `token=${SECRETS[0]}`],
    ['check', '--json', ...names],
    ...names.slice(0, 2).flatMap((name) => [
      ['explain', '-f', name],
      ['get', 'db', '-f', name],
      ['convert', name, '--to', 'json'],
      ['diff', name, names[2]],
      ['set', 'port', 'x', '-f', name],
    ]),
  ];
  for (const line of lines) {
    const { stdout, stderr } = run(
      process.execPath,
      [`${ROOT}/dist/cli.js`, '--app', 'app.mjs', ...line],
      { cwd },
    );
    expect(stdout + stderr).not.toBe('');
    expect(stdout + stderr).not.toMatch(PARTS);
  }
});
