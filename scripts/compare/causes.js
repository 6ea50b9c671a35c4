// Questions about a difference and its scenario, from which the corrections are put together.
import { isDeepStrictEqual } from 'node:util';
import { shown } from './differences.js';
import { contentsOf } from './observe.js';
import { isTable } from './samples.js';

/** The text of each file, stream and source. */
export function textsOf({ files = {}, stream, sources = [] }) {
  const documents = [...Object.values(files), stream, ...sources.map(({ text }) => text)];
  const data = sources.map(({ object, items }) => object ?? items);
  return [
    ...documents.filter(Boolean).map((document) => String(contentsOf(document))),
    ...data.filter(Boolean).map((one) => JSON.stringify(one)),
  ];
}

export const says = (scenario, pattern) => textsOf(scenario).some((text) => pattern.test(text));

/** The option that a path of values leads to or into, and the keys that are left inside it. */
export function optionAt({ app }, path) {
  const keys = path.split('.');
  let level = app ?? {};
  while (keys.length > 0 && (level.options || level.commands)) {
    const key = keys.shift();
    level = level.options?.[key] ?? level.commands?.[key] ?? level;
  }
  return { option: level, inside: keys };
}

/** Every option of the app, its sections and its commands. */
export const optionsIn = ({ options = {}, commands = {} }) =>
  [...Object.values(options), ...Object.values(commands)].flatMap((one) => [
    one,
    ...optionsIn(one),
  ]);

export const hasType = ({ app }, pattern) =>
  optionsIn(app ?? {}).some(({ type }) => pattern.test(JSON.stringify(type) ?? ''));

export const issuesOf = ({ error, settings }) => [
  ...(error?.issues ?? []),
  ...((error ?? settings).warnings ?? []),
];

/** The elements of `all` that `some` does not account for. */
export function surplus(all, some) {
  const left = [...some];
  return all.filter((one) => !left.includes(one) || !left.splice(left.indexOf(one), 1));
}

/** Of a difference in codes, those that were lost and gained. A new warning of doubt is no gain. */
export function changedCodes({ kind, before, after }) {
  if (!kind.endsWith('-codes')) return undefined;
  const gained = surplus(after, before).filter((code) => code !== 'ambiguous');
  return { lost: surplus(before, after), gained };
}

/** Each smallest part in which two values differ, as `[before, after]`. */
export function changesIn(before, after) {
  if (shown(before) === shown(after)) return [];
  const [a, b] = [before, after].map((value) => (value instanceof Set ? [...value] : value));
  const isAlike = [Array.isArray, isTable].some((is) => is(a) && is(b));
  const keys = isAlike ? Object.keys(a) : [];
  if (keys.length === 0 || !isDeepStrictEqual(keys, Object.keys(b))) return [[a, b]];
  return keys.flatMap((key) => changesIn(a[key], b[key]));
}

const fold = (key) => key.toLowerCase().replace(/[-_]/g, '');

/** Whether the keys of a file lead through an option that takes a single value. */
export function isBelowScalar({ app }, path) {
  let level = app ?? {};
  for (const key of path.replace(/^(default\.)?(profile\.(dev|prod)\.)?/, '').split('.')) {
    if (level.isLeaf) return !/list|set|map|tuple|schema/.test(JSON.stringify(level.type));
    const named = ([name, { alias = '', env }]) =>
      [name, env || '', ...alias.split(/[,!{]/)].some((one) => fold(one) === fold(key));
    const [command, option] = [level.commands, level.options].map(
      (members = {}) => Object.entries(members).find(named)?.[1],
    );
    level =
      command ?? (option ? { ...option, isLeaf: !option.kind?.startsWith('section') } : level);
  }
  return false;
}

/** Whether a command is given an array of tables, which all go to one use unless it is repeatable. */
export const repeatsCommand = (scenario) =>
  says(scenario, /(build|move|turn|stage|slow)("? ?[=:] ?\[\s*\{|\]\])/);

/** The values on the way to a path inside an option, from the option's own. */
export function valuesAlong({ scenario, path, now }) {
  const { inside } = optionAt(scenario, path);
  const keys = path.split('.').slice(0, -inside.length);
  const below = (at, [key, ...rest]) => {
    if (key === undefined) return at;
    if (!at?.commands || Object.hasOwn(at.values, key))
      return below((at?.commands ? at.values : at)?.[key], rest);
    const uses = at.commands.filter(({ name }) => name === key);
    return /^\d+$/.test(rest[0]) ? below(uses[rest[0]], rest.slice(1)) : below(uses[0], rest);
  };
  return inside.map((_, length) => below(now.settings, [...keys, ...inside.slice(0, length)]));
}

/** Whether a file has one key on two lines in a row, with a value that matches `pattern`. */
export const givesTwice = (scenario, pattern) =>
  textsOf(scenario).some((text) =>
    [...text.matchAll(/^(.+?) = (?=(.*)\n\1 = )/gm)].some(([, , value]) => pattern.test(value)),
  );

/** Whether a custom source opens one table more than once. */
export const opensTwice = ({ sources = [] }) =>
  sources.some(({ items = [] }) => {
    const opened = items.filter(([, name]) => name === '++').map(([parents]) => parents.join());
    return new Set(opened).size < opened.length;
  });

/** Whether a section list is given a table, opened as one, whose first key is an index. */
export function givesIndexTable(scenario) {
  const list = '(?:db|server|net-?rule)';
  const spellings = [
    `${list}"? ?[=:] ?\\{\\s*"?\\d`,
    `${list}\\]\\n\\d`,
    `${list}"\\],"\\+\\+"\\],\\[\\[[^\\]]*${list}","\\d`,
  ];
  return says(scenario, new RegExp(spellings.join('|'), 'i'));
}
