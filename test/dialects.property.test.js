import fc from 'fast-check';
import { ConfigError, option, section, t } from 'optlayer';
import { configparser, gitConfig, phpIni, properties, systemd } from 'optlayer/dialects';
import { describe, expect, test } from 'vitest';
import { git, java, lacks, php, python, systemdAnalyze } from './support/owners.js';
import { appWith, parse } from './support/parsing.js';
import { editWith } from './support/splices.js';

const RUNS = Number(process.env.OPTLAYER_RUNS ?? 250);
const samplesOf = (arbitrary) => fc.sample(arbitrary, { seed: 12, numRuns: RUNS });

const one = (...pieces) => fc.constantFrom(...pieces);
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? one(part) : part)))
    .map((all) => all.join(''));
const several = (piece, maxLength = 5) => fc.array(piece, { maxLength }).map((all) => all.join(''));
const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const linesOf = (line) => several(joined(line, one('\n', '\n', '\n', '\r\n')), 7);

const INDENT = one('', '', '', '  ', '\t', '    ');
const KEY = one('a', 'b', 'c', 'Key', 'long-key', 'd', 'e', 'f', 'g', 'h');
const EQUALS = one('=', ' = ', ' =', '= ', '\t=\t');
const WORDS = ['x', 'yz', '1', ' ', '  ', '\t', '#', ';', '=', ':', ',', 'é', '😀', '[', ']'];
const NOISE = several(one(...WORDS, '"', "'", '\\'));
const COMMENT = joined(INDENT, one('#', ';'), NOISE);
const TEXT = several(
  one(...WORDS, ...'"\'\\\n$!%{}()|&~', '${x}', 'yes', 'null', 'E', '\u2028'),
  4,
);
const ORDINARY = one('x', 'y z', 'a/b', '1');
const VALUE = fc.oneof(
  TEXT,
  fc.array(fc.oneof(TEXT, ORDINARY, ORDINARY), { minLength: 1, maxLength: 3 }),
);

const PHP_VALUE = fc.oneof(
  several(one('x', '1', ' ', '#', ':', ',', 'é', '/', '\\', '.')),
  joined('"', several(one(...WORDS, "'", '\\x')), '"', one('', ' ')),
);

const atCommas = (key, texts) => [[key, texts.join(',')]];
const withoutSpaces = (text) => text.replaceAll(', ', ',');
const repeated = (key, texts) => texts.map((text) => [key, text]);

/** `list` gives what the owner is to find for a list, and `tidy` takes the style out of what it found. */
const DIALECTS = {
  configparser: {
    format: configparser(),
    program: 'python3',
    read: python,
    list: atCommas,
    tidy: (text) => text.replace(/^\n+/, '').replace(/\n+|, /g, ','),
    file: joined(
      one('[s]\n', '[s]\n', '[DEFAULT]\n', '  [s]\n', ''),
      linesOf(
        weighted(
          [8, joined(INDENT, KEY, fc.oneof(EQUALS, one(':', ': ')), NOISE)],
          [2, joined(INDENT, one('[t]', '[u.v]', '[DEFAULT]', '[w] # x', '[ x ]', '[y]]'))],
          [2, joined(one('     ', '\t\t\t\t\t', '\xa0    '), NOISE)],
          [2, COMMENT],
          [1, INDENT],
        ),
      ),
    ),
  },
  gitConfig: {
    format: gitConfig(),
    program: 'git',
    read: git,
    list: repeated,
    file: joined(
      one('[s]\n', '[S "Sub"]\n', '[s] ', ''),
      linesOf(
        weighted(
          // Whether a tab between words stays one depends on the release of git.
          [
            8,
            joined(
              INDENT,
              KEY,
              EQUALS,
              several(
                one(
                  ...WORDS.filter((word) => word !== '\t'),
                  '"',
                  '" #\\t"',
                  '\\n',
                  '\\\\',
                  '\\"',
                  '\\\n',
                  '\\q',
                ),
              ),
            ),
          ],
          [1, joined(INDENT, KEY, one('', ' ', ' # x'))],
          [
            2,
            joined(
              INDENT,
              one(
                '[t]',
                '[s]',
                '[u.V]',
                '[t "a\\"b\\c"]',
                '[t] a = 1',
                '[t][u]',
                '[w] ; x',
                '[ x]',
              ),
            ),
          ],
          [2, COMMENT],
          [1, INDENT],
        ),
      ),
    ),
  },
  phpIni: {
    format: phpIni(),
    program: 'php',
    read: (texts) => php(texts, 'raw'),
    readWritten: php,
    tidy: withoutSpaces,
    list: atCommas,
    file: fc
      .array(
        linesOf(
          weighted(
            [
              8,
              joined(
                INDENT,
                one('a', 'b', 'Key', 'p.q', 'p.r_s', 'l[]', 'l[]', 'm[k]', 'm["j k"]'),
                EQUALS,
                PHP_VALUE,
                one('', '', ' ; x', ';x'),
              ),
            ],
            [2, joined(INDENT, ';', NOISE)],
            [1, one('', 'word', '# note')],
          ),
        ),
        { minLength: 1, maxLength: 3 },
      )
      .map((bodies) =>
        bodies.map((body, index) => (index ? `[s${index}]\n${body}` : body)).join(''),
      ),
  },
  properties: {
    format: properties(),
    program: 'javac',
    // A backslash that is alone in the last line makes an empty key for Java.
    read: (texts) => java(texts).map((pairs) => pairs?.filter(([key]) => key !== '') ?? null),
    list: atCommas,
    tidy: withoutSpaces,
    file: linesOf(
      weighted(
        [
          8,
          joined(
            INDENT,
            fc.oneof(KEY, one('p.q', 'p.r', 'a\\ b', '\\u0061', 'k\\\n  l')),
            fc.oneof(EQUALS, one(' ', ':', ' : ', '\f', '')),
            several(one(...WORDS, '"', '\\', '\\n', '\\\n', '\\\n  ', '\\u00e9', '\\u1')),
          ),
        ],
        [2, joined(INDENT, one('#', '!'), NOISE)],
        [1, joined(INDENT, one('', '\\'))],
      ),
    ),
  },
};

const keyOf = ({ parents, name }) => [...parents, name].join('.');
const pairsOf = (items) =>
  items.filter(keyOf).flatMap((item) => repeated(keyOf(item), item.inputs.flat()));

/** In one order, which keeps that of a repeated key. */
const sorted = (pairs) => pairs?.toSorted(([a], [b]) => (a < b ? -1 : Number(a > b))) ?? null;

function unlessRefused(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof ConfigError) return null;
    throw error;
  }
}

/** One change of `items`, the key that it is about, and the value that the key then has. */
function changeOf(items, { kind, pick, value }) {
  const own = [...items.keys()].filter(
    (at) => items[at].inputs.length > 0 && items[at].name && !items[at].inherited,
  );
  const item = items[own[pick % own.length]];
  const entries = [{ name: 'new', value, verbatim: true }];
  if (kind === 'table' || !item) {
    const tables = [{ name: 'fresh', entries, tables: [], verbatim: true }];
    return { change: { kind: 'add', parents: [], entries: [], tables }, key: 'fresh.new', value };
  }
  const { parents, name } = item;
  if (kind === 'add') {
    const within = items
      .slice(0, items.indexOf(item))
      .findLastIndex((other) => other.name === '++');
    const change = { kind, parents, within: within < 0 ? undefined : within, entries, tables: [] };
    return { change, key: keyOf({ parents, name: 'new' }), value };
  }
  const same = own.filter((at) => keyOf(items[at]) === keyOf(item));
  const change = { kind, items: same, entry: { name, value } };
  return { change, key: keyOf(item), value: kind === 'remove' ? undefined : value };
}

const EDIT = fc.record({
  kind: one('replace', 'replace', 'remove', 'add', 'table'),
  pick: fc.nat(20),
  value: VALUE,
});

/** The edits that were not refused, each with its text before and after. */
function editsOf(format, file, edit = EDIT) {
  return samplesOf(fc.tuple(file, edit)).flatMap(([written, wish]) => {
    const before = `${written.replaceAll('\r\n', '\n')}\n`.replace(/\n\n$/, '\n');
    let made;
    const after = unlessRefused(() =>
      editWith(format, before, (items) => [(made = changeOf(items, wish)).change]),
    );
    return after === null ? [] : { ...made, before, after };
  });
}

describe.each(Object.entries(DIALECTS))('%s', (_, dialect) => {
  const { format, program, read, readWritten = read, list, tidy = (text) => text, file } = dialect;
  const check = test.skipIf(lacks(program));

  /** The owner's pairs for one key against the value that it was given. */
  function expectValue(pairs, key, value, message) {
    const found = pairs.filter(([name]) => name === key);
    if (!Array.isArray(value)) return expect(found.at(-1)?.[1], message).toBe(value);
    const tidied = (all) => all.map(([, text]) => tidy(text));
    const isSpread = found.length > 1;
    expect(tidied(found), message).toEqual(tidied((isSpread ? repeated : list)(key, value)));
  }

  check('reads what its owner reads, and refuses what it refuses', () => {
    const texts = samplesOf(file);
    const theirs = read(texts);
    for (const [index, text] of texts.entries()) {
      const ours = unlessRefused(() => pairsOf(format.read(text, 'file')));
      expect(sorted(ours), JSON.stringify(text)).toEqual(sorted(theirs[index]));
    }
    expect(theirs.filter((pairs) => pairs?.length).length).toBeGreaterThan(RUNS / 4);
  });

  check('writes what its owner reads, and reads it back', () => {
    const written = samplesOf(fc.tuple(TEXT, VALUE)).flatMap(([text, value]) => {
      const type = Array.isArray(value) ? t.list(t.string) : t.string;
      const app = (a, b) => appWith({ s: section({ a: option(t.string, a), b: option(type, b) }) });
      const writer = app({ default: text, description: text }, { default: value });
      const file = unlessRefused(() => writer.configToStr({ format, descriptions: true }));
      if (file === null) return [];
      expect(parse(app(), { text: file, format }).values.s, file).toEqual({ a: text, b: value });
      return { file, text, value };
    });
    const theirs = readWritten(written.map(({ file }) => file));
    for (const [index, { file, text, value }] of written.entries()) {
      expectValue(theirs[index], 's.a', text, file);
      expectValue(theirs[index], 's.b', value, file);
    }
    expect(written.length).toBeGreaterThan(RUNS / 4);
  });

  check('edits one key for its owner, and no other', () => {
    const edits = editsOf(format, file);
    const theirs = readWritten(edits.flatMap(({ before, after }) => [before, after]));
    for (const [index, { before, after, key, value }] of edits.entries()) {
      const [old, now] = theirs.slice(2 * index);
      if (!old) continue;
      const message = JSON.stringify({ before, after, key, value });
      // Other sections follow [DEFAULT], and a section follows it once its own key is gone.
      const name = key.split('.').at(-1);
      const follows = [...old, [key]].some(([other]) => other === `DEFAULT.${name}`);
      const others = (pairs) =>
        sorted(
          pairs?.filter(
            ([other]) =>
              other !== key &&
              !(follows && other.endsWith(`.${name}`)) &&
              !other.startsWith('fresh.'),
          ),
        );
      expect(others(now), message).toEqual(others(old));
      if (value !== undefined || !follows) expectValue(now, key, value, message);
    }
    expect(edits.length).toBeGreaterThan(RUNS / 4);
  });
});

describe.skipIf(lacks('systemd-analyze'))('systemd', () => {
  const format = systemd();
  const optionsWith = ({ description, utmpIdentifier, environmentFile, memoryMax } = {}) => ({
    unit: section({ description: option(t.string, { default: description }) }),
    service: section({
      execStart: option(t.string, { default: '/bin/true' }),
      utmpIdentifier: option(t.string, { default: utmpIdentifier }),
      environmentFile: option(t.list(t.string), { default: environmentFile }),
      memoryMax: option(t.size, { default: memoryMax }),
    }),
  });
  const app = appWith(optionsWith());

  function ours(text) {
    const { unit, service } = parse(app, { text, format }).values;
    const pairs = [
      ['Unit.Description', unit.description],
      ['Service.UtmpIdentifier', service.utmpIdentifier],
      ['Service.MemoryMax', service.memoryMax?.toString()],
      ...repeated('Service.EnvironmentFile', service.environmentFile ?? []),
    ];
    return sorted(pairs.filter(([, value]) => value));
  }

  function expectAgreement(texts) {
    const theirs = systemdAnalyze(texts);
    for (const [index, text] of texts.entries())
      expect(ours(text), JSON.stringify(text)).toEqual(sorted(theirs[index]));
    expect(texts.length).toBeGreaterThan(RUNS / 4);
  }

  const VALUE = joined(
    several(one(...WORDS, '"', "'", '\\x', '\\\\', '\\\n', '\\\n# x\n  ', '\\\n;\\\n')),
    one('', 'x'),
  );
  const body = (line) =>
    linesOf(weighted([5, joined(INDENT, line)], [1, COMMENT], [1, one('', 'word')]));
  const FILE = joined(
    '[Service]\nExecStart=/bin/true\n[Unit]\n',
    body(joined('Description', EQUALS, VALUE)),
    '\n[Service]\n',
    body(
      fc.oneof(
        joined('UtmpIdentifier', EQUALS, VALUE, 'x'),
        joined('EnvironmentFile', EQUALS, one('', '/a', '-/b', '/c d')),
        joined('MemoryMax', EQUALS, one('4096', '64K', '512M', '2G', '1.5G', '1T')),
      ),
    ),
  );
  const LINE = several(one(...WORDS, '"', "'", '\\'));
  const PATHS = fc.array(one('/a', '-/b', '/c d', '/e#'), { maxLength: 3 });

  test('reads what its owner reads', () => expectAgreement(samplesOf(FILE)));

  test('writes what its owner reads', () => {
    const memoryMax = one(4096, 1000, 3e9, 2 ** 20, 3 * 2 ** 30, 2 ** 40);
    const wishes = fc.record({ description: LINE, environmentFile: PATHS, memoryMax });
    const texts = samplesOf(wishes).flatMap((wish) => {
      const text = unlessRefused(() => appWith(optionsWith(wish)).configToStr({ format }));
      if (text === null) return [];
      const { unit, service } = parse(app, { text, format }).values;
      expect({ ...unit, ...service }).toMatchObject(wish);
      return text;
    });
    expectAgreement(texts);
  });

  test('edits one key for its owner, and no other', () => {
    const edits = [
      ...editsOf(
        format,
        FILE,
        fc.record({ kind: one('replace', 'remove'), pick: fc.nat(20), value: LINE }),
      ).filter(({ key }) => /Description|Utmp/.test(key)),
      ...editsOf(
        format,
        FILE,
        fc.record({ kind: one('replace', 'remove'), pick: fc.nat(20), value: PATHS }),
      ).filter(({ key }) => /EnvironmentFile/.test(key)),
    ];
    for (const { before, after, key, value } of edits) {
      const others = ours(before).filter(([other]) => other !== key);
      const wanted = repeated(key, [value].flat().filter(Boolean));
      expect(ours(after), JSON.stringify({ before, after })).toEqual(
        sorted([...others, ...wanted]),
      );
    }
    expectAgreement(edits.map(({ after }) => after));
  });
});
