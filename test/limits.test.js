import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import {
  json,
  npmIni,
  objectSource,
  option,
  sectionList,
  sectionMap,
  t,
  textSource,
  variant,
} from 'optlayer';
import { gitConfig } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, codesOf, failureOf, parse } from './support/parsing.js';

const ENTRIES = 400;
const options = {
  name: option(t.string),
  ids: option(t.list(t.int)),
  pairs: option(t.list(t.tuple(t.int, t.int))),
  map: option(t.map(t.string)),
  data: option(t.json),
  server: sectionList({ host: option(t.string) }),
  wide: sectionList(
    Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`o${at}`, option(t.int)])),
  ),
  named: sectionMap({ host: option(t.string) }),
  store: sectionList({ to: variant('kind', { disk: {}, cloud: {} }) }),
};
const settings = { env: { prefix: 'APP', dotenv: true }, config: { include: 'include' } };
const roomy = appWith(options, settings);
const tight = appWith(options, { ...settings, limits: { entries: ENTRIES } });

const repeat = (count, piece) =>
  Array.from({ length: count }, (_, at) => piece.replaceAll('@', at)).join('');
const inFolder = (files, argv = []) => ({ cwd: folderWith(files), argv });

describe('limits.entries', () => {
  test.each([
    ['bare keys', { text: repeat(500, 'k\n') }],
    ['unknown keys, by their warnings', { text: repeat(300, 'k@ = 1\n') }],
    ['tables', { text: repeat(500, '[[server]]\n') }],
    ['records, by their options', { text: repeat(50, '[[wide]]\n') }],
    ['named records', { text: repeat(300, '[named.n@]\n') }],
    ['variants', { text: repeat(100, '[[store]]\nto.kind = "disk"\n') }],
    ['inline tables', { text: `server = [${repeat(500, '{},')}]` }],
    ['deep keys', { text: repeat(10, `data.k@${'.a'.repeat(50)} = 1\n`) }],
    ['keys under a long header', { text: `[data.${'h'.repeat(5000)}]\n${repeat(50, 'k@ = 1\n')}` }],
    ['elements', { text: `ids = [${repeat(2000, '1,')}]` }],
    ['a bare list', { text: `ids = ${repeat(2000, '1 ')}` }],
    ['a list of quoted words', { text: `ids = ${repeat(2000, '"1" ')}` }],
    ['tuples', { text: `pairs = ${repeat(400, '1 2 ')}` }],
    ['pairs of a map', { text: `map = [${repeat(400, '"k@=v",')}]` }],
    ['a long text', { text: `name = "${'x'.repeat(120_000)}"` }],
    ['JSON', { text: `{"map": {${repeat(500, '"k@": "v",')}}}`, format: json() }],
    ["npm's INI", { text: `[map]\n${repeat(500, 'k@=v\n')}`, format: npmIni() }],
    ['a dialect', { text: `[map]\n${repeat(500, 'k@=v\n')}`, format: gitConfig() }],
    ['YAML', { text: `map:\n${repeat(500, '  k@: v\n')}`, format: yaml() }],
    ['a list in a variable', { env: { APP_IDS: repeat(2000, '1,') } }],
    ['an array in a variable', { env: { APP_IDS: `[${repeat(2000, '1,')}]` } }],
    ['JSON in a variable', { env: { APP_DATA: `[${repeat(2000, '1,')}1]` } }],
    ['an object', { sources: [objectSource({ ids: Array(2000).fill(1) })] }],
    [
      'sources together',
      { sources: ['a', 'b'].map((key) => textSource(`[map]\n${repeat(250, `${key}@ = 1\n`)}`)) },
    ],
    ['a .env file', () => inFolder({ '.env': repeat(500, 'OTHER_@=1\n') })],
    [
      'included files',
      () =>
        inFolder(
          {
            'a.toml': `include = "b.toml"\n[map]\n${repeat(250, 'a@ = 1\n')}`,
            'b.toml': `[map]\n${repeat(250, 'b@ = 1\n')}`,
          },
          '--config a.toml',
        ),
    ],
  ])('counts %s', (_, given) => {
    const input = typeof given === 'function' ? given() : given;
    expect(() => parse(roomy, input)).not.toThrow();
    const error = failureOf(tight, input);
    expect(codesOf(error)).toEqual(['limit']);
    expect(error.message).toMatch(/more than 400 entries.*raise limits\.entries/);
  });

  test('counts problems', () => {
    const text = `ids = [${repeat(390, 'x,')}]`;
    expect(failureOf(roomy, { text }).issues).toHaveLength(390);
    expect(codesOf(failureOf(tight, { text }))).toEqual(['limit']);
  });

  test('lets through what is below it', () => {
    expect(
      Object.keys(parse(tight, { text: `[map]\n${repeat(350, 'k@ = 1\n')}` }).values.map),
    ).toHaveLength(350);
  });

  test('ends a stream, and a source that waits or never ends', async () => {
    const item = {
      parents: [],
      name: 'ids',
      inputs: ['1'],
      origin: { source: 'own', name: 'own' },
    };
    const from = (read) =>
      tight.parseAsync({ argv: [], env: {}, sources: [{ name: 'own', priority: 1, read }] });
    const errors = await Promise.all(
      [
        tight.parseFromStream(Readable.from([repeat(500, 'k\n')]), { env: {} }),
        from(async () => Array(500).fill(item)),
        from(function* () {
          for (;;) yield item;
        }),
      ].map((parsing) => parsing.catch((error) => error)),
    );
    expect(errors.map(codesOf)).toEqual([['limit'], ['limit'], ['limit']]);
  });

  test('ends an object that holds another many times over', () => {
    let data = {};
    for (let level = 0; level < 60; level++) data = { a: data, b: data };
    expect(codesOf(failureOf(tight, { sources: [objectSource({ data })] }))).toEqual(['limit']);
  });

  test('refuses an edit that would pass it, and leaves the file', async () => {
    const text = `[map]\n${repeat(300, 'k@ = "v"\n')}`;
    const file = join(folderWith({ 'a.toml': text }), 'a.toml');
    const map = Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`n${at}`, 'v']));
    expect(codesOf(await updateConfig(tight, file, { map }).catch((error) => error))).toEqual([
      'limit',
    ]);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });

  test('grows with limits.bytes, unless it is set', () => {
    const seen = [{}, { bytes: 2 ** 27 }, { bytes: 2 ** 27, entries: 7 }, { bytes: 10 }].map(
      (limits) => {
        let entries;
        const read = (context) => ((entries = context.limits.entries), []);
        parse(appWith({}, { limits }), { sources: [{ name: 'own', priority: 1, read }] });
        return entries;
      },
    );
    expect(seen).toEqual([600_000, 1_200_000, 7, 600_000]);
    expect(() => appWith({}, { limits: { entries: -1 } })).toThrow(/limits/);
  });
});

describe('long input', () => {
  test('escapes and line ends mean the same across the stretches that they are read in', () => {
    const text = `name = """${'a\\t\\u00e9\r\n'.repeat(20_000)}"""`;
    expect(parse(roomy, { text }).values.name).toBe('a\té\n'.repeat(20_000));
  });

  test('the last of many elements has its place', () => {
    const { issues } = failureOf(roomy, { text: `ids = [\n${repeat(500, '1,\n')}  "x"]` });
    expect(issues.map(({ origin }) => [origin.line, origin.column])).toEqual([[502, 3]]);
  });

  test('the text of an error counts what it does not show', () => {
    const { message, issues } = failureOf(roomy, { text: `ids = [${repeat(3000, 'x,')}]` });
    expect(issues).toHaveLength(3000);
    expect(message).toMatch(/\nand 2950 more problems$/);
  });

  test('one long name does not widen every row of an explanation', () => {
    const text = `[named.${'n'.repeat(5000)}]\n${repeat(100, '[named.n@]\n')}`;
    expect(parse(roomy, { text }).explain().length).toBeLessThan(30_000);
  });

  test('a message is cleared of each of many secrets, overlapping ones too', () => {
    const app = appWith({
      keys: option(t.list(t.string), { secret: true }),
      port: option(t.int, { check: () => 'hush17 and hush170abc are taken' }),
    });
    const text = `port = 1\nkeys = [${repeat(200, '"hush@",')} "0abc"]`;
    expect(failureOf(app, { text }).issues[0].message).toMatch(/: \*\*\* and \*\*\* are taken$/);
  });
});
