import Ajv from 'ajv';
import {
  command,
  flag,
  isMember,
  not,
  option,
  or,
  range,
  section,
  sectionList,
  t,
  toml,
  validator,
} from 'optlayer';
import { envExample, jsonSchema, markdownReference } from 'optlayer/schema';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, parse } from './support/parsing.js';

const options = {
  port: option(t.int, {
    alias: '-p',
    default: 80,
    check: range(1, 65535),
    description: 'A | <b>port</b>\n# two',
  }),
  mode: option(t.choice(['fast', 'safe'])),
  motto: option(t.string, { default: "it's #1\n" }),
  day: option(t.date, { default: new Date(0) }),
  size: option(t.tuple(t.int, t.size), { default: [1, 1024] }),
  labels: option(t.map(t.string), { default: { a: 'x, y' } }),
  profile: option(t.string),
  wipe: flag({ configurable: false }),
  db: section({
    url: option(t.string, { required: true, secret: true }),
    key: option(t.string, { secret: true, default: 'hush' }),
  }),
  server: sectionList({ host: option(t.string) }),
};
const app = appWith(options, {
  env: { prefix: 'APP', dotenv: true },
  config: { profile: 'profile' },
  commands: { build: command({ description: 'Builds', options: { jobs: option(t.int) } }) },
});
const accepts = (made, text) =>
  new Ajv({ strict: true }).validate(jsonSchema(made), parseToml(text));

test('the schema takes what the app takes', () => {
  for (const text of [app.configToStr(), '[[server]]\nhost = "a"', '[profile.dev]\nport = 1'])
    expect(accepts(app, text), text).toBe(true);
  for (const text of [
    'port = 0',
    'mode = "x"',
    'prot = 1',
    'wipe = true',
    'size = [1]',
    '[profile.dev]\nport = "x"',
  ])
    expect(accepts(app, text), text).toBe(false);
});

test("the schema follows a dialect's section", () => {
  const guest = appWith(
    { port: options.port },
    { config: { format: toml({ section: 'tool.app' }) } },
  );
  expect([
    accepts(guest, 'other = 1\n[tool.app]\nport = 1'),
    accepts(guest, '[tool.app]\nport = 0'),
  ]).toEqual([true, false]);
});

test.each([
  [t.choice({ Low: 0, 0: 'Low' }), {}, ['"Low"', '0'], ['1']],
  [t.choice(['utf-8'], { normalize: (text) => text.replace('-', '') }), {}, ['"utf8"'], ['[]']],
  [t.int, { check: or(range(5), (port) => port > 8) }, ['9'], ['1.5']],
  [t.int, { check: not(or(range(5), (port) => port > 8)) }, ['6'], ['5']],
  [t.list(t.int), { check: validator(range(5), { index: 1 }) }, ['[9, 5, 9]'], ['[1, 6]']],
  [t.list(t.int), { check: range(5, 9), repeat: 'sum' }, ['[3, 3]'], []],
  [t.list(t.int), { expected: 2, merge: 'append' }, ['[1]'], ['[1, 2, 3]']],
  [t.list(t.int), { expected: 2, repeat: 'last' }, ['[1, 2, 3]'], ['[1]']],
  [t.set(t.int), { expected: 2 }, ['[1, 1, 2]'], ['[1, 1]', '[1, 2, 3]']],
  [t.map(t.int), { expected: 2, default: { a: 1 } }, ['{ b = 1 }'], ['{}']],
  [t.size, { unit: 'MiB', check: range(2 ** 21) }, ['1.5', '"1kB"'], ['3', '-1']],
  [t.complexPair, {}, ['[1, -2]', '"1-2i"'], ['[1, 2, 3]']],
])('the schema of $name follows its settings (%#)', (type, settings, taken, refused) => {
  const ajv = new Ajv({ logger: false });
  const takes = ajv.compile(jsonSchema(appWith({ key: option(type, settings) })));
  expect([...taken, ...refused].filter((text) => takes(parseToml(`key = ${text}`)))).toEqual(taken);
});

test('the schema takes profiles beside an option or a section of that name', () => {
  const chosen = parse(app, { text: '[profile.dev]\nport = 1', argv: '--profile dev --db.url u' });
  expect(chosen.configToStr()).toContain('Profile = "dev"');
  expect(accepts(app, chosen.configToStr())).toBe(true);
  const shared = appWith(
    { stage: option(t.string), profile: section({ out: option(t.string) }) },
    { config: { profile: 'stage' } },
  );
  expect(accepts(shared, '[profile]\nout = "x"\n[profile.dev.profile]\nout = "y"')).toBe(true);
  expect(accepts(shared, '[profile]\nout = 1')).toBe(false);
});

test('none lists the values that a secret may have', () => {
  const keys = appWith(
    {
      a: option(t.choice(['hush']), { secret: true }),
      b: option(t.string, { secret: true, check: or(isMember(['hush'])) }),
      c: option(t.string, { secret: true, transform: isMember(['hush']) }),
    },
    { env: { prefix: 'APP' } },
  );
  const pages = [JSON.stringify(jsonSchema(keys)), markdownReference(keys), envExample(keys)];
  expect(pages.join() + keys.configToStr({ descriptions: true })).not.toContain('hush');
});

test('the Markdown reference', () =>
  expect(markdownReference(app)).toMatchFileSnapshot('snapshots/reference.md'));

test('the .env example reads back to the defaults when its lines are uncommented', async () => {
  await expect(envExample(app)).toMatchFileSnapshot('snapshots/env.example');
  const cwd = folderWith({ '.env': envExample(app).replace(/^# (?=APP_)/gm, '') });
  const argv = '--db.url u';
  expect(parse(app, { cwd, argv })).toMatchObject({
    values: parse(app, { cwd: folderWith(), argv }).values,
    warnings: [],
  });
});

test("none shows a secret's default", () =>
  expect(JSON.stringify(jsonSchema(app)) + markdownReference(app) + envExample(app)).not.toContain(
    'hush',
  ));
