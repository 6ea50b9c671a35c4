import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { command, flag, option, section, sectionList, t } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';
import { editedTo } from './support/yaml.js';

const isTable = (value) => value?.constructor === Object;

function patched(value, patch) {
  if (!isTable(value) || !isTable(patch)) return patch;
  const entries = Object.keys({ ...value, ...patch }).map((key) => [
    key,
    key in patch ? patched(value[key], patch[key]) : value[key],
  ]);
  return Object.fromEntries(entries.filter(([, member]) => member !== undefined));
}

function edited(text, patch) {
  const before = parse(text, { merge: true }) ?? {};
  return editedTo(text, before, patched(before, patch));
}

const becomes = (cases) =>
  test.each(cases)('%s', (_, text, patch, expected) => expect(edited(text, patch)).toBe(expected));

describe('a new value', () =>
  becomes([
    [
      'keeps its comment',
      '# Shop\na: x   # why\n\nb: 1\n',
      { a: 'u' },
      '# Shop\na: u   # why\n\nb: 1\n',
    ],
    [
      'keeps its quotes',
      `a: 'x'\nb: "x"\nc: x\n`,
      { a: "it's", b: 'u', c: 'u' },
      `a: 'it''s'\nb: "u"\nc: u\n`,
    ],
    [
      'is quoted if it would not be text',
      'a: x\nb: x\nc: x\n',
      { a: '1.10', b: 'no', c: 'p #q' },
      'a: "1.10"\nb: "no"\nc: "p #q"\n',
    ],
    ['loses the old tag', 'a: !!str 1\n', { a: 2 }, 'a: 2\n'],
    ['fills an empty key', 'a: # why\nb: ~\n', { a: 1, b: 2 }, 'a: 1 # why\nb: 2\n'],
    ['replaces block text', 'a: | # why\n  x\n  u\nb: 1\n', { a: 'z' }, 'a: z # why\nb: 1\n'],
    ['is block text if it has lines', 'a: x\nb: 1\n', { a: 'u\nz\n' }, 'a: |\n  u\n  z\nb: 1\n'],
    ['takes in no comment as text', 'a: x\n   # why\n', { a: 'u\nz' }, 'a: "u\\nz"\n   # why\n'],
    ['adds no structure', 'a: x\n', { a: 'u\r\nadmin: true' }, 'a: "u\\r\\nadmin: true"\n'],
    ['follows an explicit key', '? a\n? b\n: 1\n', { a: 1, b: 2 }, '? a\n: 1\n? b\n: 2\n'],
    ['keeps line ends', '\ufeffa: 1\r\nb: 2', { a: 2, c: 3 }, '\ufeffa: 2\r\nb: 2\r\nc: 3'],
  ]));

describe('a list', () =>
  becomes([
    [
      'keeps the elements that stay',
      'a:\n- x # one\n- u # two\n- z\n',
      { a: ['w', 'x', 'z', 'v'] },
      'a:\n- w\n- x # one\n- z\n- v\n',
    ],
    [
      'keeps its brackets',
      'a: [x, u, z]\nb: [ x, u ]\n',
      { a: ['u', 'p, q'], b: ['x'] },
      'a: [u, "p, q"]\nb: [ x ]\n',
    ],
    [
      'keeps its lines and last comma',
      "a: [\n  'x', # one\n  'u',\n]\n",
      { a: ['x', 'z'] },
      "a: [\n  'x', # one\n  'z',\n]\n",
    ],
    [
      'gains a comma before a comment',
      'a: [\n  x # one\n]\n',
      { a: ['x', 'z'] },
      'a: [\n  x, # one\n  z\n]\n',
    ],
    ['can be emptied', 'a: # why\n  - x\nb: 1\n', { a: [] }, 'a: [] # why\nb: 1\n'],
    [
      'is written as the others are',
      'a:\n- x\nb: []\n',
      { b: ['u'], c: ['z'] },
      'a:\n- x\nb:\n- u\nc:\n- z\n',
    ],
    [
      'gains a table',
      'a:\n  - b: 1\n',
      { a: [{ b: 1 }, { b: 2, c: 3 }] },
      'a:\n  - b: 1\n  - b: 2\n    c: 3\n',
    ],
    [
      'loses the key behind a dash',
      'a:\n  - b: 1\n    c: 2\n',
      { a: [{ c: 2 }] },
      'a:\n  - c: 2\n',
    ],
  ]));

describe('keys', () =>
  becomes([
    [
      'are added with the indent of the file',
      'a:\n    b: 1\n',
      { a: { c: 2 }, d: { e: 3 } },
      'a:\n    b: 1\n    c: 2\nd:\n    e: 3\n',
    ],
    [
      'are added below the comments of the last',
      'a:\n  b: 1\n  # c: 2\n# end\n',
      { d: 1 },
      'a:\n  b: 1\n  # c: 2\nd: 1\n# end\n',
    ],
    [
      'stand apart as the others do',
      'a: 1\n\nb:\n  c: 1\n',
      { d: { e: 1 } },
      'a: 1\n\nb:\n  c: 1\n\nd:\n  e: 1\n',
    ],
    [
      'are added to an empty table',
      'a:\n  # b: 1\nc: {}\n',
      { a: { b: 2 }, c: { d: 3 } },
      'a:\n  b: 2\n  # b: 1\nc:\n  d: 3\n',
    ],
    [
      'are added between braces',
      '{"a": "x", "b": {"c": 1}}\n',
      { b: { d: 'z' } },
      '{"a": "x", "b": {"c": 1, "d": "z"}}\n',
    ],
    ['are added to an empty document', '# Shop\n---\n...\n', { a: 1 }, '# Shop\n---\na: 1\n...\n'],
    ['are added to no text', '', { a: { b: 1 } }, 'a:\n  b: 1\n'],
    [
      'go with their lines',
      '# Shop\na: 1\n\nb:\n  c: 1\n\nd: 1\n',
      { b: undefined },
      '# Shop\na: 1\n\nd: 1\n',
    ],
    ['leave an empty table', 'a:\n  b: 1\n', { a: { b: undefined } }, 'a: {}\n'],
    [
      'leave no comment to block text',
      'a: |\n  x\nb:\n  c: 1\n  # d\ne: 1\n',
      { b: undefined },
      'a: |\n  x\ne: 1\n',
    ],
  ]));

const BASE = 'base: &base\n  host: a\n  tls:\n    on: 1\n    key: k\n';

describe('with anchors', () => {
  becomes([
    [
      'a merged key is overridden',
      `${BASE}db:\n  <<: *base\n`,
      { db: { host: 'b' } },
      `${BASE}db:\n  <<: *base\n  host: b\n`,
    ],
    [
      'a merged table is copied',
      `${BASE}db:\n  <<: *base\n`,
      { db: { tls: { key: 'j' } } },
      `${BASE}db:\n  <<: *base\n  tls:\n    "on": 1\n    key: j\n`,
    ],
    [
      'an alias becomes a merge',
      `${BASE}db: *base # why\n`,
      { db: { host: 'b' } },
      `${BASE}db: # why\n  <<: *base\n  host: b\n`,
    ],
    [
      'a copy keeps its single quotes',
      "a: &a ['${X}']\nb: *a\n",
      { b: ['${X}', 1] },
      "a: &a ['${X}']\nb: ['${X}', 1]\n",
    ],
    ['an alias of a value gives way', 'a: &a 1\nb: *a\n', { b: 2 }, 'a: &a 1\nb: 2\n'],
    [
      'a merge gives way to remove a key',
      `${BASE}db:\n  <<: *base\n  port: 1\n`,
      { db: { tls: undefined } },
      `${BASE}db:\n  host: a\n  port: 1\n`,
    ],
    [
      'an anchor changes where it is overridden',
      'a: &a {x: 1}\nb: {<<: *a, x: 2}\n',
      { a: { x: 3 } },
      'a: &a {x: 3}\nb: {<<: *a, x: 2}\n',
    ],
    [
      'an anchor changes along with its aliases',
      'a: &a 1\nb: *a\n',
      { a: 2, b: 2 },
      'a: &a 2\nb: *a\n',
    ],
  ]);

  test.each([
    [{ base: { host: 'hunter2' } }, 'db.host'],
    [{ base: { port: 1 } }, 'db'],
    [{ base: undefined }, 'db.host'],
  ])('%j is refused, since it would spread', (patch, other) => {
    expect(() => edited(`${BASE}db:\n  <<: *base\n`, patch)).toThrow(
      `cannot write base in app.yaml: ${other} would change with it, through the alias on line 7: give that a value of its own first, or edit the file by hand`,
    );
  });
});

test('new keys are spelled as the others, and take the place of an empty one', () => {
  const [format, text] = [yaml(), 'max_size: 1\nlog_level:\n'];
  const entries = ['pool-size', 'log-level'].map((name) => ({ name, value: 2 }));
  const add = { kind: 'add', parents: [], within: undefined, entries, tables: [], passive: false };
  const context = { name: 'a.yaml', items: format.read(text, 'a.yaml'), canEncode: () => true };
  expect(format.edit(text, [add], context)).toEqual([
    { start: 22, end: 22, text: ' 2' },
    { start: 23, end: 23, text: 'pool_size: 2\n' },
  ]);
});

describe('through updateConfig', () => {
  const database = section({ host: option(t.string), poolSize: option(t.int) });
  const app = appWith(
    {
      base: database,
      db: database,
      debug: flag(),
      mode: option(t.int),
      data: option(t.json),
      wait: option(t.duration),
      peers: sectionList({ id: option(t.int) }),
    },
    {
      config: { formats: [yaml()] },
      commands: {
        go: command({ configurable: true, options: { steps: option(t.int), to: option(t.int) } }),
      },
    },
  );
  const fileWith = (text) => join(folderWith({ 'app.yml': text }), 'app.yml');

  test.each([
    [
      'debug: Off\nmode: 0o644\nwait: 30s\n',
      { debug: true, mode: 0o600, wait: 60_000 },
      'debug: On\nmode: 0o600\nwait: 60s\n',
    ],
    [
      'base: &b\n  pool_size: 1\ndb:\n  <<: *b\n',
      { db: { poolSize: 2 } },
      'base: &b\n  pool_size: 1\ndb:\n  <<: *b\n  pool_size: 2\n',
    ],
    [
      'data:\n  a: no # why\n  b: 1\n',
      { data: { a: true, b: '1' } },
      'data:\n  a: true # why\n  b: "1"\n',
    ],
    ['data: [{}]\n', { data: [[]] }, 'data: [[]]\n'],
    ['db: ~ # none\n', { db: { host: 'a' } }, 'db: # none\n  host: a\n'],
    ['peers:\n- id: 1\nmode: 1\n', { peers: [] }, 'peers: []\nmode: 1\n'],
    ['peers:\n- id: 1\nmode: 1\n', { peers: undefined }, 'mode: 1\n'],
    ['mode: 1\n', { 'go.steps': 1 }, 'mode: 1\n$defaults:\n  go:\n    steps: 1\n'],
    [
      '$defaults:\n  go:\n    to: 1\n',
      { 'go.steps': 1 },
      '$defaults:\n  go:\n    to: 1\n    steps: 1\n',
    ],
  ])('%j with %j', async (text, changes, expected) => {
    const file = fileWith(text);
    await updateConfig(app, file, changes);
    expect(readFileSync(file, 'utf8')).toBe(expected);
  });

  test.each([
    ['base: &b\n  host: a\ndb: *b\n', { base: { host: 'b' } }, /db would change with it/],
    ['peers:\n  id: 1\n', { peers: [{ id: 1 }, { id: 2 }] }, /it is no list/],
  ])('%j with %j is refused', async (text, changes, message) => {
    const file = fileWith(text);
    await expect(updateConfig(app, file, changes)).rejects.toThrow(message);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });
});
