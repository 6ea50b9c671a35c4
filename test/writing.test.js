import {
  command,
  flag,
  ini,
  npmIni,
  option,
  range,
  section,
  sectionList,
  t,
  toml,
  transformer,
} from 'optlayer';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { appWith, parse } from './support/parsing.js';

const app = appWith(
  {
    name: option(t.string, {
      required: true,
      description:
        'What the site is called, as it appears in the title of every page and at the top of every message.',
    }),
    port: option(t.int, { default: 80, check: range(1, 65535) }),
    mode: option(t.choice(['fast', 'safe']), { default: 'safe' }),
    idle: option(t.duration, { default: 5_400_000 }),
    cache: option(t.size, { default: 64 * 2 ** 20 }),
    data: option(t.path, { default: 'data' }),
    hosts: option(t.list(t.string), { default: ['one'] }),
    labels: option(t.map(t.string), { default: { 'eu.example': 'x' } }),
    db: section(
      { password: option(t.string, { secret: true, default: 'hush' }) },
      { description: 'The database' },
    ),
    server: sectionList({ host: option(t.string) }, { description: 'One for each backend' }),
  },
  {
    description: 'A site',
    env: { prefix: 'SITE' },
    commands: {
      build: command({ configurable: true, options: { jobs: option(t.int, { default: 1 }) } }),
    },
  },
);

test.each(['toml', 'ini', 'json'])('a starter file in %s', async (format) => {
  const text = app.configToStr({ descriptions: true, format, schema: './site.schema.json' });
  await expect(text).toMatchFileSnapshot(`snapshots/starter.${format}`);
  const settings = parse(app, { text, format, argv: '--name x' });
  expect([settings.values, settings.commands, settings.warnings]).toEqual([
    parse(app, { argv: '--name x' }).values,
    [],
    [],
  ]);
});

test('only what was set, unless asked for more', () => {
  const settings = parse(app, { argv: '--name x --db.password p' });
  expect(settings.configToStr()).toBe('name = "x"\n\n[db]\n# password =\n');
  expect(settings.configToStr({ secrets: true, prefix: 'tool.site' })).toBe(
    '[tool.site]\nname = "x"\n\n[tool.site.db]\npassword = "p"\n',
  );
  expect(settings.configToStr({ commentDefaults: true })).toMatch(/^name = "x"\n# port = 80\n/);
  expect(settings.configToStr({ defaults: true })).toContain('build.jobs = 1');
  expect(settings.configToStr({ defaults: 'active' })).not.toContain('jobs');
});

function readsBack(options, argv, settings) {
  const made = appWith(options, settings);
  const first = parse(made, { argv });
  const text = first.configToStr({ defaults: true, descriptions: true });
  const again = parse(made, { text });
  expect([again.values, again.warnings]).toEqual([first.values, []]);
  return text;
}

test("a map is written without its default's keys, at every depth", () => {
  const preset = { web: { cpu: 1, ram: 2 }, db: { cpu: 3 } };
  const quota = option(t.map(t.map(t.int)), { default: preset });
  const settings = parse(appWith({ quota }), { text: 'quota.web.ram = 8' });
  const written = (defaults) => JSON.parse(settings.configToStr({ format: 'json', defaults }));
  expect(written(false)).toEqual({ quota: { web: { ram: 8 } } });
  expect(written(true)).toEqual({ quota: { ...preset, web: { cpu: 1, ram: 8 } } });
});

test('a default that would break a constraint is a comment', () => {
  const port = option(t.int, { default: 80 });
  expect(
    readsBack({ socket: option(t.string, { excludes: 'port' }), port }, '--socket s'),
  ).toContain('# port = 80');
  expect(
    readsBack({ a: port, b: port }, '-a 1', {
      groups: { one: { members: ['a', 'b'], requireOptions: 1 } },
    }),
  ).toContain('# b = 80');
  expect(
    readsBack({ off: flag(), port }, '--off', {
      groups: { local: { members: ['off'], disables: 'net' }, net: { members: ['port'] } },
    }),
  ).toContain('# port = 80');
  expect(readsBack({ old: option(t.int, { default: 1, deprecated: true }) }, '')).toContain(
    '# old = 1',
  );
});

test('values that reading would change are written so that it does not', () => {
  readsBack({ list: option(t.list(t.int), { repeat: 'reverse' }) }, '--list 1 2 3');
  readsBack({ noColor: flag({ alias: '!--no-color', default: true }) }, '--no-color');
  readsBack({ level: flag({ type: t.int, alias: '--best{9}', override: false }) }, '--best');
  readsBack({ size: option(t.schema(z.string().transform((text) => text.length))) }, '--size four');
  readsBack({ code: option(t.string, { transform: transformer({ a: 'b', b: 'c' }) }) }, '--code a');
  readsBack({ profile: option(t.string, { default: 'dev' }) }, '--profile dev', {
    config: { profile: 'profile' },
  });
});

test('no description breaks out of its comment', () => {
  const text = readsBack(
    { a: option(t.int, { description: 'one\nb = 1\rb = 2\u2028b = 3\x1b\0' }), b: option(t.int) },
    '',
  );
  expect(text.split('\n').every((line) => /^(#[ -~]*)?$/.test(line))).toBe(true);
});

test('bareArrays leaves out the brackets of a flat list', () => {
  const words = option(t.list(t.string));
  const lists = appWith({ ports: option(t.list(t.int)), two: words, one: words, none: words });
  const text = 'ports = [80, 443]\ntwo = ["a", "b c"]\none = ["d e"]\nnone = []\n';
  const settings = parse(lists, { text });
  for (const [format, expected] of [
    [ini({ bareArrays: true, arrayDelimiter: ' ' }), 'ports = 80 443\ntwo = a "b c"\n'],
    [ini({ bareArrays: true }), 'ports = 80, 443\ntwo = a, b c\n'],
    [toml({ bareArrays: true }), 'ports = 80, 443\ntwo = "a", "b c"\n'],
  ]) {
    const written = settings.configToStr({ format });
    expect(written).toBe(`${expected}one = "d e"\nnone = []\n`);
    expect(parse(lists, { text: written, format }).values).toEqual(settings.values);
  }
  expect(() => toml({ bareArrays: true, strict: true })).toThrow('bareArrays');
});

describe("npm's INI", () => {
  const format = npmIni();
  const npm = appWith({
    cache: option(t.string),
    labels: option(t.map(t.string)),
    server: sectionList({ host: option(t.string) }, { default: [{ host: 'a' }] }),
  });

  test.each(['a=b', 'a[]', '__proto__'])('refuses the key %s', (key) => {
    const settings = parse(npm, { text: `[labels]\n"${key}" = "x"` });
    expect(() => settings.configToStr({ format })).toThrow(`labels.${key} cannot be written`);
  });

  test('holds an empty list of sections', () => {
    const text = parse(npm, { text: 'server = []' }).configToStr({ format });
    expect(parse(npm, { text, format }).values.server).toEqual([]);
  });

  test('warns of a variable that npm would replace', () => {
    const { values, warnings } = parse(npm, { text: '\ncache=${BASE}/npm', format });
    expect(values.cache).toBe('${BASE}/npm');
    expect(warnings).toMatchObject([{ code: 'ambiguous', origin: { line: 2 } }]);
  });
});
