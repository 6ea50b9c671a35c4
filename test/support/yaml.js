import fc from 'fast-check';
import { yaml } from 'optlayer/yaml';
import { Document, isCollection, isMap, visit } from 'yaml';
import { applySplices, editableText } from '../../src/formats/editing/splices.js';
import { text } from './arbitraries.js';

const isTable = (value) => value?.constructor === Object;
const isTables = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);

function contentsOf(data) {
  const contents = { entries: [], tables: [] };
  for (const [name, value] of Object.entries(data)) {
    const table = (each, element) => ({
      name,
      ...contentsOf(each),
      element,
      significant: true,
      verbatim: true,
    });
    if (isTable(value)) contents.tables.push(table(value, false));
    else if (isTables(value)) contents.tables.push(...value.map((each) => table(each, true)));
    else contents.entries.push({ name, value, verbatim: true });
  }
  return contents;
}

/** The items of a table: its `++`, all that it holds, and its members' by key. */
function outline(items) {
  const root = { all: [], members: new Map() };
  const open = [root];
  for (const [index, { parents, name, inputs, element }] of items.entries()) {
    if (inputs.length === 0 && name === '--') open.pop();
    else {
      const opens = inputs.length === 0;
      const key = opens ? parents.at(-1) : name;
      const part = { index, all: [], members: new Map(), opens, element };
      const { members } = open.at(-1);
      members.set(key, [...(members.get(key) ?? []), part]);
      for (const outer of [...open, part]) outer.all.push(index);
      if (opens) open.push(part);
    }
  }
  return root;
}

/** The changes that turn the table `before` into `after`. */
function changesBetween(table, parents, before, after) {
  const changes = [];
  const added = {};
  const remove = (parts) =>
    changes.push({ kind: 'remove', items: parts.flatMap(({ all }) => all) });
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old, value, parts] = [before[key], after[key], table.members.get(key)];
    const inner = (part, from, to) =>
      changes.push(...changesBetween(part, [...parents, key], from, to));
    if (JSON.stringify(old) === JSON.stringify(value)) continue;
    if (isTable(old) && isTable(value)) inner(parts[0], old, value);
    else if (isTables(old) && isTables(value)) {
      for (const [index, part] of parts.entries())
        if (value[index]) inner(part, old[index], value[index]);
        else remove([part]);
      const { tables } = contentsOf({ [key]: value.slice(old.length) });
      if (tables.length > 0) changes.push({ kind: 'append', after: parts.at(-1).index, tables });
    } else if (
      parts &&
      !parts[0].opens &&
      value !== undefined &&
      !isTable(value) &&
      !isTables(value)
    )
      changes.push({
        kind: 'replace',
        items: parts[0].all,
        entry: { name: key, value, exact: true },
      });
    else {
      if (parts) remove(parts);
      if (value !== undefined) added[key] = value;
    }
  }
  if (Object.keys(added).length === 0) return changes;
  return [
    ...changes,
    { kind: 'add', parents, within: table.index, passive: false, ...contentsOf(added) },
  ];
}

/** Has the format edit a text that holds `before`, so that it holds `after`. */
export function editedTo(written, before, after) {
  const [format, plain] = [yaml(), editableText(written)];
  const items = format.read(plain, 'app.yaml');
  const changes = changesBetween(outline(items), [], before, after);
  return applySplices(
    written,
    format.edit(plain, changes, { name: 'app.yaml', items, canEncode: () => true }),
  );
}

const key = fc.constantFrom('a', 'b', 'c', 'long-name', 'two words', 'no', 'x: y', '#');
const scalar = fc.oneof(
  fc.constantFrom('x', 'some words', 'a\nb\n', 'a\nb', '1.10', '', '~', '- a', 'a, b', '*a'),
  fc.constantFrom('x', 1, 2, true, false),
  text,
);
const few = { maxLength: 3 };

export const { table: data } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(fc.oneof(scalar, scalar, scalar, fc.array(scalar, few)), few),
    tie('table'),
    fc.array(tie('table'), few),
  ),
  table: fc.dictionary(key, tie('value'), { maxKeys: 4, noNullPrototype: true }),
}));

/** Numbers below a bound, for choices that are made while walking a value. */
export const dice = fc
  .noShrink(fc.infiniteStream(fc.nat()))
  .map((numbers) => (sides) => numbers.next().value % sides);

/** `value`, with some of its parts removed, and others taken from `spare`. */
export function varied(value, spare, roll) {
  const others = Object.values(spare);
  if (isTables(value))
    return [...value.map((each) => varied(each, spare, roll)), spare].slice(0, 1 + roll(5));
  if (Array.isArray(value))
    return [...value, 'x'].flatMap((each) => [[], ['new', each], ['a\nb\n']][roll(8)] ?? [each]);
  if (!isTable(value)) return value;
  const entries = Object.entries({ ...(roll(3) === 0 && spare), ...value }).flatMap(
    ([name, old]) => {
      const fate = name in value ? roll(8) : 7;
      if (fate === 0) return [];
      return [
        [name, fate === 1 ? (others[roll(4)] ?? 7) : fate < 5 ? varied(old, spare, roll) : old],
      ];
    },
  );
  return Object.fromEntries(entries);
}

/** The `yaml` package's text for a value, in a mix of styles, with comments, and perhaps aliases. */
export function writtenFreely(value, roll, withAliases) {
  const document = new Document(value, { merge: true });
  const anchors = [];
  visit(document, {
    Value(role, node, path) {
      if (role === 'key') return;
      if (isCollection(node) && roll(5) === 0) node.flow = true;
      if (!isCollection(node) && typeof node.value === 'string')
        node.type = ['QUOTE_SINGLE', 'QUOTE_DOUBLE', 'BLOCK_FOLDED'][roll(9)];
      if (roll(6) === 0) node.comment = ' beside';
      if (roll(9) === 0) node.commentBefore = ' above';
      if (roll(9) === 0) node.spaceBefore = true;
      if (!withAliases) return;
      const earlier = anchors.filter((each) => !path.includes(each));
      const target = earlier[roll(earlier.length + 1)];
      if (target && isMap(node) && isMap(target) && roll(2) === 0)
        node.items.splice(roll(2), 0, document.createPair('<<', document.createAlias(target)));
      else if (target && role === 'value' && roll(3) === 0) return document.createAlias(target);
      if (path.length > 1 && roll(2) === 0) anchors.push(node);
    },
  });
  return document.toString({
    indent: 2 + 2 * roll(2),
    indentSeq: roll(2) === 0,
    lineWidth: [20, 80][roll(2)],
    minContentWidth: 10,
  });
}
