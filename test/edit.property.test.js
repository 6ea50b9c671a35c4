/* global structuredClone */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import {
  flag,
  ini,
  json,
  npmIni,
  option,
  section,
  sectionList,
  sectionMap,
  t,
  toml,
  variant,
} from 'optlayer';
import { configparser, gitConfig, phpIni, properties, systemd } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { yaml } from 'optlayer/yaml';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { RUNS, text } from './support/arbitraries.js';
import { writeAsPeopleDo } from './support/config-files.js';
import { folderWith } from './support/folders.js';
import { appWith } from './support/parsing.js';

// Shrinking would take minutes, so a failure shows the file and the change as they were made.
const SOME = { ...RUNS, endOnFailure: true };
const few = { maxLength: 3 };
const word = fc.constantFrom('a', 'b', 'c', 'dd');
const mapKey = fc.constantFrom('a', 'b', 'C', 'd.e');
const isAbsent = (change) => change === undefined || change === null;
const onlyRemoves = (change) =>
  isAbsent(change) ||
  (change.constructor === Object &&
    Object.keys(change).length > 0 &&
    Object.values(change).every(onlyRemoves));
const orAbsent = (change, absent = fc.constantFrom(undefined, null)) =>
  fc.oneof({ weight: 3, arbitrary: change }, absent);
const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true });
const each = (members, take) =>
  Object.fromEntries(Object.entries(members).map(([key, member]) => [key, take(member, key)]));
const keyed = (value) => fc.dictionary(mapKey, value, { maxKeys: 3, noNullPrototype: true });

// A shape declares a setting, makes what a file holds of it (`stored`), whole values and changes for
// it, and applies a change to a plain object. `seen` is the value that the app then has.

function plain(type, stored, value = stored) {
  return {
    declared: type.shape ? option(type) : type,
    stored,
    whole: value,
    change: () => value,
    apply(table, key, change, gone) {
      if (isAbsent(change) || Array.isArray(change)) gone(table, key);
      if (isAbsent(change)) delete table[key];
      else table[key] = change;
    },
    seen: (data) => data ?? (type.shape ? undefined : false),
  };
}

function map(type, element, declared = option(type)) {
  return {
    declared,
    stored: keyed(element.stored),
    whole: keyed(element.whole),
    change: (data) =>
      some(
        Object.fromEntries(
          ['a', 'b', 'C', 'd.e'].map((key) => [key, orAbsent(element.change(data?.[key]))]),
        ),
      ),
    apply(table, key, change, gone, whole) {
      if (isAbsent(change)) return plain(type).apply(table, key, change, gone);
      const data = (table[key] ??= {});
      const dropped = whole ? each(data, () => undefined) : {};
      for (const [name, member] of Object.entries({ ...dropped, ...change }))
        element.apply(data, name, member, gone, whole);
    },
    // A map without keys may be written or not.
    seen: (data = {}) =>
      Object.fromEntries(
        Object.entries(each(data, element.seen)).filter(
          ([, value]) => JSON.stringify(value) !== '{}',
        ),
      ),
  };
}

function record(members) {
  const options = each(members, ({ declared }) => declared);
  return {
    options,
    declared: section(options),
    stored: some({ ...each(members, ({ stored }) => stored), unknownKey: fc.constant('?') }),
    whole: some(each(members, ({ whole }) => whole)),
    change: (data) =>
      some(each(members, (member, key) => orAbsent(member.change(data?.[key]), member.absent))),
    apply(table, key, change, gone, whole) {
      const data = (table[key] ??= {});
      const isWhole = whole || isAbsent(change);
      for (const name of Object.keys(isWhole ? members : change))
        members[name].apply(data, name, change?.[name], gone, isWhole);
    },
    seen: (data) => each(members, (member, key) => member.seen(data?.[key])),
  };
}

/** Unknown keys in a list that was given whole. Which of them stay is tested with edit-losses. */
const mayStay = new Set();

function list(members) {
  const element = record(members);
  return {
    declared: sectionList(element.options),
    stored: fc.array(element.stored, few),
    whole: fc.array(element.whole, few),
    change: (data = []) =>
      fc.oneof(
        fc.array(element.whole, few),
        some({
          ...each(data, (one) => orAbsent(element.change(one))),
          [data.length]: element.change({}),
        }),
      ),
    apply(table, key, change, gone) {
      if (isAbsent(change)) return plain(t.string).apply(table, key, change, gone);
      const data = (table[key] ??= []);
      const isWhole = Array.isArray(change);
      gone(table, key);
      if (isWhole) for (const old of tablesIn(data.splice(0))) mayStay.add(old.unknownKey);
      for (const [index, one] of Object.entries(change))
        if (!isAbsent(one) && (isWhole || data[index] || !onlyRemoves(one)))
          element.apply(data, index, one, gone, isWhole);
      table[key] = data.filter((_, index) => !(index in change && isAbsent(change[index])));
    },
    seen: (data = []) => data.map(element.seen),
  };
}

/** A record that is there or not. A change that only removes does not bring it about. */
function optional(members) {
  const inner = record(members);
  return {
    ...inner,
    declared: section(inner.options, { optional: true }),
    apply(table, key, change, gone, whole) {
      if (isAbsent(change)) return string.apply(table, key, change, gone);
      if (table[key] || whole || !onlyRemoves(change)) inner.apply(table, key, change, gone, whole);
    },
    seen: (data) => data && inner.seen(data),
  };
}

function named(members) {
  const element = optional(members);
  return {
    ...map(t.string, element, sectionMap(element.options)),
    seen: (data = {}) => each(data, element.seen),
  };
}

function nullable(type, shape) {
  const value = fc.oneof(shape.whole, fc.constant(null));
  return {
    ...shape,
    declared: option(t.nullable(type)),
    whole: value,
    change: () => value,
    apply(table, key, change, gone) {
      if (change === null) table[key] = null;
      else shape.apply(table, key, change, gone);
    },
    seen: (data) => data,
  };
}

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    word,
    fc.constantFrom(1, '1', true, 'null'),
    fc.array(tie('data'), few),
    keyed(tie('data')),
  ),
}));
const freeForm = {
  declared: option(t.json),
  // INI as people write it would not say these.
  stored: data.filter((value) => !/"1"|"null"|\[[{"]/.test(JSON.stringify(value))),
  whole: data,
  change: () => data,
  // TOML cannot say null here.
  absent: fc.constant(undefined),
  apply(table, key, change, gone) {
    const isTable = (value) => value?.constructor === Object;
    if (!isTable(change) || !isTable(table[key])) {
      gone(table, key);
      return change === undefined ? delete table[key] : (table[key] = change);
    }
    for (const [name, member] of Object.entries(change)) this.apply(table[key], name, member, gone);
  },
  seen: (value) => value,
};

/** Both variants have a `path`, of different types. */
function store() {
  const inner = record({ kind: plain(t.string, fc.constant('disk')), path: string, size: int });
  const { path, size } = inner.options;
  return {
    ...inner,
    declared: variant(
      'kind',
      { disk: { path, size }, web: { path: option(t.url) } },
      { default: 'disk' },
    ),
    seen: (data) => ({ ...inner.seen(data), kind: 'disk' }),
  };
}

const string = plain(t.string, word, fc.oneof(word, text));
const int = plain(t.int, fc.nat(9), fc.integer());
const words = plain(
  t.list(t.string),
  fc.array(word, { maxLength: 4 }),
  fc.array(string.whole, { maxLength: 4 }),
);
const labels = map(t.map(t.string), string);
const shape = record({
  name: string,
  tags: words,
  color: plain(flag({ alias: '!--no-color' }), fc.boolean()),
  grid: plain(t.list(t.list(t.int)), fc.array(fc.array(fc.nat(9), few), few)),
  labels,
  limits: map(t.map(t.map(t.int)), map(t.map(t.int), int)),
  db: record({ poolSize: int, host: string, tls: record({ cert: string }) }),
  idle: nullable(t.int, int),
  plugins: freeForm,
  store: store(),
  // An unknown key alone would not make it present.
  cache: {
    ...optional({ size: int, tls: record({ cert: string }) }),
    stored: some({ size: int.stored, tls: some({ cert: word }) }),
  },
  sites: named({ host: string, route: list({ to: string }) }),
  server: list({
    host: string,
    tags: words,
    labels,
    tls: record({ cert: string }),
    route: list({ to: string }),
  }),
});
const app = appWith(
  { ...shape.options, stage: option(t.string) },
  { config: { profile: 'stage', extras: 'capture', formats: [yaml()] } },
);

/** Every table that can be reached, each with its unknown key, which gets a value of its own. */
function tablesIn(value, tables = new Set()) {
  if (typeof value !== 'object' || value === null) return tables;
  tables.add(value);
  for (const member of Object.values(value)) tablesIn(member, tables);
  return tables;
}

/** The same changes with some of their keys dotted. */
function dotted(changes, choose) {
  const isNested = (value) => value?.constructor === Object && Object.keys(value).length > 0;
  const pairs = Object.entries(changes).flatMap(([key, value]) => {
    const mayBeDotted =
      isNested(value) && /^(?:db|tls|labels|server|route|store|cache|\d)$/.test(key);
    if (!mayBeDotted || choose(2)) return [[key, value]];
    return Object.entries(dotted(value, choose)).map(([inner, member]) => [
      `${key}.${inner}`,
      member,
    ]);
  });
  return Object.fromEntries(pairs);
}

test.each(['toml', 'ini', 'json', 'yaml'])(
  'edits of %s change what they address, and no other value or comment',
  async (format) => {
    const file = join(folderWith(), `app.${format}`);
    const read = (...argv) => app.parse({ argv: ['--config', file, ...argv], env: {} });
    const inProfile = () => {
      const settings = read('--stage', 'dev');
      return [settings.values.db.tls.cert, settings.origin('db.tls.cert').line > 0];
    };
    const property = fc.asyncProperty(fc.gen(), async (make) => {
      const choose = (count) => make(fc.nat, count - 1);
      const model = { top: structuredClone(make(() => shape.stored)) };
      let count = 0;
      mayStay.clear();
      for (const table of tablesIn(model)) if (table.unknownKey) table.unknownKey = `u${count++}`;
      const profile = { dev: { db: { tls: { cert: 'dev' } } } };
      const all = Object.assign(model.top, { profile });
      const written = writeAsPeopleDo(format, all, choose);
      const lineEnd = ['\n', '\r\n'][choose(2)];
      writeFileSync(
        file,
        written.text.slice(0, choose(2) ? undefined : -1).replaceAll('\n', lineEnd),
      );

      let { comments } = written;
      const gone = (table, key) =>
        (comments = comments.filter((one) => one.table !== table || one.key !== key));
      for (let step = choose(4); step >= 0; step--) {
        const changes = structuredClone(make(() => shape.change(model.top)));
        const before = readFileSync(file, 'utf8');
        const story = () =>
          `${before}\n${JSON.stringify(changes, (_, value) => value ?? null)}\n${readFileSync(file, 'utf8')}`;
        const isRefused = await updateConfig(app, file, dotted(changes, choose)).then(
          () => false,
          (error) =>
            /would lose its comments/.test(error.message) ||
            expect.fail(`${error.stack}\n${story()}`),
        );
        if (isRefused) continue;
        shape.apply(model, 'top', changes, gone);

        const after = readFileSync(file, 'utf8');
        const settings = read();
        const tables = tablesIn(model);
        expect(shape.seen(settings.values), story()).toEqual(shape.seen(model.top));
        expect(
          settings.remaining.filter((piece) => /^u\d/.test(piece) && !mayStay.has(piece)).sort(),
          story(),
        ).toEqual([...tables].flatMap(({ unknownKey }) => unknownKey ?? []).sort());
        expect(inProfile()).toEqual(['dev', true]);
        for (const comment of comments)
          if (!comment.table || tables.has(comment.table))
            expect(after, story()).toContain(comment.text);
        if (before.includes('\n')) expect(after.replaceAll(lineEnd, '')).not.toMatch(/[\r\n]/);
        if (format === 'toml') expect(() => parseToml(after), story()).not.toThrow();
      }
    });
    await fc.assert(property, { ...SOME, numRuns: RUNS.numRuns / 2 });
  },
);

// The dialects cannot say every shape, and of some only the comparison after the edit finds that.
const OWN_REFUSAL = /cannot (?:write|be written|be removed)/;

const FORMATS = {
  yaml,
  strictToml: () => toml({ strict: true, section: 'tool.app' }),
  jsonSection: () => json({ section: 'tool.app' }),
  otherIni: () =>
    ini({
      comment: '!',
      arrayBounds: '()',
      arrayDelimiter: '|',
      valueSeparator: ':',
      parentSeparator: '/',
    }),
  npmIni,
  configparser,
  gitConfig,
  phpIni,
  properties,
  systemd,
};

test.each(Object.entries(FORMATS))(
  'edits of what %s() wrote give the asked values',
  async (name, makeFormat) => {
    const [file, format] = [join(folderWith(), 'app'), makeFormat()];
    const own = appWith(shape.options, { config: { default: file, format } });
    let made = 0;
    const property = fc.asyncProperty(fc.gen(), async (make) => {
      const model = { top: {} };
      writeFileSync(file, name === 'jsonSection' ? '{}' : '');
      for (let step = 0; step < 6; step++) {
        const all = Object.entries(make(() => shape.change(model.top)));
        const changes = structuredClone(Object.fromEntries(all.slice(2 * step, 2 * step + 3)));
        const before = readFileSync(file, 'utf8');
        const story = `${before}\n${JSON.stringify(changes, (_, value) => value ?? null)}`;
        const refusal = await updateConfig(own, file, changes).then(() => {}, String);
        const saysAll =
          /yaml|Toml|json|other/.test(name) || (name === 'npmIni' && !('plugins' in changes));
        if (refusal) expect(refusal, story).toMatch(saysAll ? OWN_REFUSAL : /cannot/);
        else shape.apply(model, 'top', changes, () => made++);
        const { values } = own.parse({ argv: [], env: {} });
        expect(shape.seen(values), story).toEqual(shape.seen(model.top));
      }
    });
    await fc.assert(property, { ...SOME, numRuns: RUNS.numRuns / 5 });
    expect(made).toBeGreaterThan(0);
  },
);
