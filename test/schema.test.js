import Ajv from 'ajv';
import { command, flag, option, range, section, sectionList, t, toml } from 'optlayer';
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
