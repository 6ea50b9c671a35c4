import { join } from 'node:path';
import { inspect } from 'node:util';
import { command, option, secretsSource, section, t } from 'optlayer';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse, warningsOf } from './support/parsing.js';

const port = option(t.int, { default: 80 });

describe('explain', () => {
  const app = appWith(
    { port, host: option(t.string, { required: true }) },
    {
      config: { default: 'app.toml' },
      env: { prefix: 'APP', dotenv: true },
      flags: { explainConfig: true, printConfig: true },
    },
  );
  const input = () => ({ cwd: folderWith({ 'app.toml': 'port = 1' }), env: { APP_PORT: '2' } });

  test('as a table and as data', () => {
    const settings = parse(app, { ...input(), argv: '--host h' });
    expect(settings.explain()).toBe(`Setting  Value  From      Overrode
port     2      APP_PORT  1 (app.toml:1), 80 (default)
host     h      --host

Files looked for:
  .env (not found)
  app.toml (read)`);
    expect(settings.explanation().values[0]).toMatchObject({
      path: 'port',
      value: '2',
      overrode: [{ value: '1', origin: { line: 1 } }, { value: '80' }],
    });
  });

  test('its flags work while a required option is missing', () => {
    expect(failureOf(app, { ...input(), argv: '--explain-config' })).toMatchObject({
      exitCode: 0,
      message: expect.stringContaining('(unset)'),
      warnings: [{ code: 'required' }],
    });
    expect(failureOf(app, { ...input(), argv: '--print-config=json' })).toMatchObject({
      exitCode: 0,
      message: '{\n  "port": 2\n}\n',
    });
    expect(failureOf(app, { ...input(), argv: '--print-config --port x' }).exitCode).toBe(104);
  });
});

describe('secrets', () => {
  const secret = (type, settings) => option(type, { secret: true, ...settings });
  const options = {
    port,
    token: secret(t.string),
    pins: secret(t.list(t.int)),
    mode: secret(t.choice(['a'])),
    checked: secret(t.string, { check: (value) => `${value.toUpperCase()} is weak` }),
    shaped: secret(t.schema(z.strictObject({}))),
    db: section({ password: secret(t.string), port }),
  };
  const app = appWith(options, {
    config: { extras: 'error' },
    env: { prefix: 'APP', dotenv: true },
    commands: { go: command({ options: { key: secret(t.string) } }) },
  });
  const everythingOf = (value) =>
    `${inspect(value, { depth: null, showHidden: true })} ${inspect(value, { depth: null, customInspect: false })} ${JSON.stringify(value)}`.toLowerCase();

  test('values hold them, and no view of the settings does', () => {
    const settings = parse(app, {
      text: 'token = "hush1"',
      env: { APP_TOKEN: 'hush2' },
      argv: 'go --key hush3',
    });
    expect([settings.values.token, settings.command.values.key]).toEqual(['hush2', 'hush3']);
    const views = [
      settings,
      { ...settings },
      settings.explain(),
      settings.explanation(),
      settings.configToStr({ defaults: true }),
    ];
    expect(everythingOf(views)).not.toContain('hush');
    expect(settings.explain({ secrets: true })).toContain('hush1');
  });

  test.each([
    { text: 'pins = [1, "hush"]' },
    { text: 'mode = "hush"' },
    { text: 'checked = "hush"' },
    { text: 'shaped = { hush = 1 }' },
    { text: 'token = "hush"\ntoken = "hush"' },
    { text: 'tokne = "hush"' },
    { text: 'token = "hush"\nport = "hush"' },
    { text: 'hush' },
    { text: 'token hush' },
    { text: 'token = "a\nhush+b=="' },
    { text: 'port = "x" # token = hush' },
    { text: 'db = { password = "hush", prot = 1 }' },
    { text: 'port = { password = "hush" }' },
    { text: '{"token": "hush", "port": "x"}', format: 'json' },
    { text: '{"token": hush}', format: 'json' },
    { argv: '--tokne hush' },
    { argv: '--tokne=hush' },
    { argv: '-xhush' },
    { argv: '--token two hush' },
    { env: { APP_PINS: '["hush' } },
    { env: { APP_TOKEN_FILE: 'hush' } },
  ])('no error shows one: %j', (input) =>
    expect(everythingOf(failureOf(app, input))).not.toContain('hush'),
  );

  test('NAME_FILE gives a file, less one newline', () => {
    const cwd = folderWith({ pw: 'a b\n\n' });
    expect(parse(app, { cwd, env: { APP_DB_PASSWORD_FILE: 'pw' } }).values.db.password).toBe(
      'a b\n',
    );
    expect(codesOf(failureOf(app, { cwd, env: { APP_TOKEN_FILE: 'pw', APP_TOKEN: 'x' } }))).toEqual(
      ['excludes'],
    );
    expect(codesOf(failureOf(app, { cwd, env: { APP_TOKEN_FILE: 'none' } }))).toEqual(['file']);
  });

  test('a directory gives one key for each file', () => {
    const cwd = folderWith({
      'run/db.password': 'hush1\n',
      'run/APP_TOKEN': 'hush2',
      'run/db_port': '7',
      'run/other': 'hush3',
      'run/..data/x': '',
    });
    const settings = parse(app, { cwd, sources: [secretsSource('run'), secretsSource('none')] });
    expect(settings.values).toMatchObject({ token: 'hush2', db: { password: 'hush1', port: 7 } });
    expect(warningsOf(settings)).toEqual(['run/other is named after no option, so it is not read']);
    expect(settings.explain()).toMatch(/db\.port +\*\*\*/);
  });
});

test('discovery layers the system, the user and the nearest project', () => {
  const root = folderWith({
    'xdg/app/app.toml': 'a = 1\nb = 1\nc = 1',
    'home/.config/app/app.toml': 'b = 2\nc = 2',
    'app.toml': 'd = 9',
    'repo/app.toml': 'c = 3',
    'repo/src/other.toml': '',
  });
  const app = appWith({ a: port, b: port, c: port, d: port }, { config: { discover: true } });
  const input = {
    cwd: join(root, 'repo/src'),
    env: { HOME: join(root, 'home'), XDG_CONFIG_DIRS: join(root, 'xdg') },
  };
  const settings = parse(app, input);
  expect(settings.values).toEqual({ a: 1, b: 2, c: 3, d: 80 });
  expect(settings.explanation().files.at(-1)).toEqual({ path: 'app.toml', found: false });
  expect(parse(app, { ...input, argv: '--config other.toml' }).values.a).toBe(80);
});

describe('profiles', () => {
  const app = appWith(
    { profile: option(t.string), port, db: section({ port }) },
    { config: { profile: 'profile' } },
  );
  const cwd = () =>
    folderWith({
      'a.toml': 'port = 1\n[profile.prod]\nport = 2\n[profile.prod.db]\nport = 3\n[profile.dev]',
      'b.toml': 'port = 4',
    });

  test('one lies over the rest of its own file', () => {
    expect(parse(app, { cwd: cwd(), argv: '--config a.toml' })).toMatchObject({
      values: { port: 1 },
      warnings: [],
    });
    expect(parse(app, { cwd: cwd(), argv: '--config a.toml --profile prod' }).values).toMatchObject(
      { port: 2, db: { port: 3 } },
    );
    expect(
      parse(app, { cwd: cwd(), argv: '--config a.toml --config b.toml --profile prod' }).values
        .port,
    ).toBe(4);
  });

  test.each(['toml', 'ini', 'json'])(
    'the chosen one is written so that %s reads back',
    (format) => {
      const settings = parse(app, { cwd: cwd(), argv: '--config a.toml --profile prod' });
      const text = settings.configToStr({ format });
      expect(parse(app, { text, format }).values).toEqual({
        profile: 'prod',
        port: 2,
        db: { port: 3 },
      });
    },
  );

  test.each([
    '[default.profile.prod]\nport = 7',
    '[default]\nprofile.prod.port = 7',
    'default = { profile = { prod = { port = 7 } } }',
  ])('one may stand under [default]: %j', (text) => {
    expect(parse(app, { text, argv: '--profile prod' })).toMatchObject({
      values: { port: 7 },
      warnings: [],
    });
  });

  test('one cannot choose another', () => {
    const text = '[profile.dev]\nprofile = "prod"\nport = 5\n[profile.prod]\nport = 6';
    const settings = parse(app, { text: `profile = "dev"\n${text}`, format: 'ini' });
    expect(settings.values).toMatchObject({ profile: 'dev', port: 5 });
    expect(settings.warnings).toMatchObject([{ code: 'ambiguous', origin: { line: 3 } }]);
  });

  test("the app's own section of that name keeps what it declares", () => {
    const options = { stage: option(t.string), port, profile: section({ cpu: section({ port }) }) };
    const text = '[profile.cpu]\nport = 5\n[profile.dev]\nport = 6';
    const profiled = appWith(options, { config: { profile: 'stage' } });
    expect(parse(profiled, { text, argv: '--stage dev' })).toMatchObject({
      values: { port: 6, profile: { cpu: { port: 5 } } },
      warnings: [],
    });
  });

  test('an unknown one lists the known', () => {
    expect(failureOf(app, { cwd: cwd(), argv: '--config a.toml --profile prd' }).message).toContain(
      'the known ones are prod, dev; did you mean prod?',
    );
  });
});
