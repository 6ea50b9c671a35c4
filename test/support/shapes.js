// A shape is a type, or a member of an app, with all that the property tests need to know of it:
//
//   type or declaration   what the app is told
//   given                 an arbitrary of what a config may hold for it, as plain data
//   resolve(given)        the value that a parse must give
//   words(given)          of a type: one text for each use of its flag, if flags can say the value
//   parts(given)          of a container: `[key, shape, given]` for each member that is set
//   name                  such as `map(list(int))`
//
// A new type or container is one function here and one line where they are mixed.
import fc from 'fast-check';
import {
  command,
  count,
  flag,
  option,
  section,
  sectionList,
  sectionMap,
  t,
  variant,
} from 'optlayer';
import { scalarText } from './spellings.js';
import { text } from './text.js';

const FEW = { maxLength: 3 };
const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

const scalar = (type, given, resolve = (value) => value) => ({
  name: type.name,
  type,
  given,
  resolve,
  isScalar: true,
  words: (value) => (value instanceof Uint8Array ? undefined : [scalarText(value)]),
});

const INT = scalar(t.int, fc.maxSafeInteger());
const SCALARS = [
  scalar(t.string, text),
  scalar(t.string, text),
  INT,
  scalar(t.bigint, fc.bigInt()),
  scalar(t.float, fc.double()),
  scalar(t.bool, fc.boolean()),
  scalar(t.char, fc.constantFrom('a', '#', ' ', '"', '東', '7')),
  scalar(t.bytes, fc.uint8Array()),
  scalar(t.date, fc.date({ noInvalidDate: true })),
  scalar(
    t.duration,
    fc.integer().map((amount) => `${amount}ms`),
    parseInt,
  ),
  scalar(t.size, fc.maxSafeNat()),
  scalar(
    t.url,
    fc.constantFrom('https://a.test/?q=1#x', 'file:///a%20b').map((href) => new URL(href)),
  ),
  scalar(
    t.complex,
    fc
      .tuple(fc.double(), fc.double())
      .map((parts) => parts.map(scalarText).join('+').replace('+-', '-') + 'i'),
    (written) => {
      const [re, im] = written
        .slice(0, -1)
        .split(/(?<=[^e])(?=[+-])/)
        .map(Number);
      return { re, im };
    },
  ),
  scalar(t.choice(['a', 'b c', 3]), fc.constantFrom('a', 'b c', 3)),
  scalar(t.quantity({ m: 1, km: 1000 }), fc.integer()),
];

const allOrNone = (lists) => (lists.length > 0 && lists.every(Boolean) ? lists.flat() : undefined);

const listOf = (element) => ({
  name: `list(${element.name})`,
  type: t.list(element.type),
  given: fc.array(element.given, FEW),
  resolve: (given) => given.map((one) => element.resolve(one)),
  words: (given) => (element.isScalar ? allOrNone(given.map(element.words)) : undefined),
});

const setOf = (element) => ({
  name: `set(${element.name})`,
  type: t.set(element.type),
  given: fc.array(element.given, FEW).map((elements) => new Set(elements)),
  resolve: (given) => given,
  words: (given) => allOrNone([...given].map(element.words)),
});

const tupleOf = (members) => ({
  name: `tuple(${members.map(({ name }) => name)})`,
  type: t.tuple(...members.map(({ type }) => type)),
  given: fc.tuple(...members.map(({ given }) => given)),
  resolve: (given) => given.map((one, index) => members[index].resolve(one)),
  words: () => undefined,
});

const mapKey = fc.oneof(
  text,
  fc.constantFrom('web', 'cpu', 'X-Env', 'web.cpu'),
  fc.constantFrom('0', '1', '__proto__', 'default', 'profile', '$defaults', '$commands', '++'),
);

function mapOf(element) {
  const pairs = ([key, one]) =>
    /^\w[\w.-]*$/.test(key) && element.words(one)?.map((word) => `${key}=${word}`);
  return {
    name: `map(${element.name})`,
    type: t.map(element.type),
    given: fc.array(fc.tuple(mapKey, element.given), FEW).map(Object.fromEntries),
    resolve: (given) => mapValues(given, (one) => element.resolve(one)),
    takesPairs: element.isScalar || element.takesPairs,
    words(given) {
      return this.takesPairs ? allOrNone(Object.entries(given).map(pairs)) : undefined;
    },
  };
}

const nullableOf = (inner) => ({
  ...inner,
  name: `nullable(${inner.name})`,
  type: t.nullable(inner.type),
  given: fc.option(inner.given, { freq: 2 }),
  resolve: (given) => (given === null ? null : inner.resolve(given)),
  words: (given) => (given === 'null' ? undefined : inner.words(given)),
});

const { data: anyData } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(1.5)),
    fc.array(tie('data'), FEW),
    fc.array(fc.tuple(mapKey, tie('data')), FEW).map(Object.fromEntries),
  ),
}));
const JSON_DATA = {
  ...scalar(t.json, anyData),
  name: 'json',
  words: (given) => [JSON.stringify(given)],
};

const anyScalar = fc.constantFrom(...SCALARS);
const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    { weight: 6, arbitrary: anyScalar },
    tie('type').map(listOf),
    tie('type').map(mapOf),
    tie('type').map(mapOf).map(mapOf),
    tie('type').map(mapOf).map(listOf),
    fc.array(tie('type'), { minLength: 1, maxLength: 3 }).map(tupleOf),
    fc.constant(setOf(INT)),
  ),
}));

const optionOf = ([shape, description]) => ({
  ...shape,
  declaration: option(shape.type, { description }),
  given: fc.option(shape.given, { nil: undefined }),
  resolve: (given) => (given === undefined ? undefined : shape.resolve(given)),
});

const FLAG = { ...scalar(t.bool, fc.boolean()), name: 'flag', declaration: flag() };
const COUNT = { ...scalar(t.int, fc.nat(9)), name: 'count', declaration: count() };

/** A bare number counts in the option's unit. */
const withUnit = (type, unit, factor, base) => ({
  ...scalar(
    type,
    fc.oneof(
      fc.nat(),
      fc.nat().map((amount) => amount + base),
    ),
    (given) => (typeof given === 'number' ? given * factor : parseInt(given)),
  ),
  declaration: option(type, { unit }),
});
const WITH_UNITS = [withUnit(t.size, 'KiB', 1024, 'B'), withUnit(t.duration, 's', 1000, 'ms')];

/** The members of an app, a command, a section or an element, from `[key, shape]` pairs. */
function recordOf(entries) {
  const members = Object.fromEntries(entries);
  const declared = (wanted) =>
    Object.fromEntries(entries.filter(([, { isCommand = false }]) => isCommand === wanted));
  const [options, commands] = [declared(false), declared(true)];
  return {
    name: entries.map(([, { name }]) => name).join(),
    // Keeps a counterexample readable.
    [fc.toStringMethod]: () =>
      `{ ${entries.map(([key, { name }]) => `${key}: ${name}`).join(', ')} }`,
    options: mapValues(options, ({ declaration }) => declaration),
    commands: mapValues(commands, ({ declaration }) => declaration),
    given: fc
      .tuple(...entries.map(([key, { given }]) => given.map((one) => [key, one])))
      .map((pairs) => Object.fromEntries(pairs.filter(([, one]) => one !== undefined))),
    resolve: (given) =>
      mapValues(options, (shape, key) =>
        shape.resolve(Object.hasOwn(given, key) ? given[key] : undefined),
      ),
    parts: (given) => Object.entries(given).map(([key, one]) => [key, members[key], one]),
    /** What `settings.commands` must be. */
    uses: (given) =>
      Object.entries(commands).flatMap(([key, shape]) => shape.usesAs(key, given[key])),
  };
}

const sectionOf = ([record, description]) => ({
  ...record,
  name: `section(${record.name})`,
  declaration: section(record.options, { description }),
});

const sectionListOf = (record) => ({
  name: `sectionList(${record.name})`,
  declaration: sectionList(record.options),
  given: fc.array(record.given, FEW),
  resolve: (given) => given.map(record.resolve),
  parts: (given) => given.map((one, index) => [index, record, one]),
});

/** Outside an option, objectSource reads JSON's reserved keys. */
const recordName = mapKey.filter((name) => !name.startsWith('$'));

const sectionMapOf = (record) => ({
  name: `sectionMap(${record.name})`,
  declaration: sectionMap(record.options),
  given: fc.array(fc.tuple(recordName, record.given), FEW).map(Object.fromEntries),
  resolve: (given) => mapValues(given, record.resolve),
  parts: (given) => Object.entries(given).map(([name, one]) => [name, record, one]),
});

const optionalOf = (record) => ({
  ...record,
  name: `optional(${record.name})`,
  declaration: section(record.options, { optional: true }),
  given: fc.option(record.given, { nil: undefined, freq: 3 }),
  resolve: (given) => given && record.resolve(given),
});

/** The variants share one member, and no other key. */
function variantOf([disk, others]) {
  const own = others.filter(([key]) => disk.every(([taken]) => taken !== key));
  const records = { disk: recordOf(disk), s3: recordOf([...disk.slice(0, 1), ...own]) };
  const tag = scalar(t.string);
  const tagged = Object.entries(records).map(([kind, { given }]) =>
    given.map((one) => ({ kind, ...one })),
  );
  return {
    name: `variant(${Object.values(records)
      .map(({ name }) => name)
      .join('|')})`,
    declaration: variant(
      'kind',
      mapValues(records, ({ options }) => options),
    ),
    given: fc.option(fc.oneof(...tagged), { nil: undefined }),
    resolve: (given) => given && { kind: given.kind, ...records[given.kind].resolve(given) },
    parts: ({ kind, ...rest }) => [['kind', tag, kind], ...records[kind].parts(rest)],
  };
}

const useOf = (record, name, given) => ({
  name,
  values: record.resolve(given),
  commands: record.uses(given),
});

/** A command that a config has values for, and that the command line must name. */
const commandOf = (record) => ({
  ...record,
  name: `command(${record.name})`,
  isCommand: true,
  declaration: command({ options: record.options, commands: record.commands }),
  usesAs: (name, given) => [useOf(record, name, given)],
});

/** A command that the config itself uses, any number of times. */
const scriptOf = (record) => ({
  ...sectionListOf(record),
  name: `script(${record.name})`,
  isCommand: true,
  isScript: true,
  declaration: command({ options: record.options, configurable: true, repeatable: true }),
  given: fc.array(record.given, { minLength: 1, maxLength: 3 }),
  usesAs: (name, given) => given.map((one) => useOf(record, name, one)),
});

const key = fc.oneof(
  fc.constantFrom('port', 'poolSize', 'host', 'rule'),
  fc.constantFrom('a', 'with space', 'dotted.key', 'größe', 'default', '__proto__', 'q"uote'),
);
const entriesOf = (member) =>
  fc.uniqueArray(fc.tuple(key, member), { selector: ([name]) => name, maxLength: 4 });

const { member: anyMember } = fc.letrec((tie) => ({
  record: entriesOf(tie('member')).map(recordOf),
  member: fc.oneof(
    { maxDepth: 2 },
    { weight: 7, arbitrary: fc.tuple(anyType, text).map(optionOf) },
    fc.constantFrom(FLAG, COUNT, ...WITH_UNITS),
    fc.tuple(fc.oneof(anyScalar.map(nullableOf), fc.constant(JSON_DATA)), text).map(optionOf),
    fc.tuple(tie('record'), text).map(sectionOf),
    tie('record').map(sectionListOf),
    tie('record').map(sectionMapOf),
    tie('record').map(optionalOf),
    fc.tuple(entriesOf(tie('member')), entriesOf(tie('member'))).map(variantOf),
  ),
}));

/** Options and sections. */
export const anyRecord = entriesOf(anyMember).map(recordOf);

/** Options and sections, and some of `commands`. */
const levelWith = (commands) =>
  fc
    .tuple(entriesOf(anyMember), fc.record(commands, { requiredKeys: [] }))
    .map(([entries, chosen]) => recordOf([...entries, ...Object.entries(chosen)]));

export const anyLevel = fc.oneof(
  anyRecord,
  levelWith({
    build: levelWith({ link: anyRecord.map(commandOf) }).map(commandOf),
    move: anyRecord.map(scriptOf),
  }),
);
