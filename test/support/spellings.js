// Plain data, spelled in each syntax by code that shares nothing with optlayer's writers.
// A speller gives lines as `{ text, path }`: `path` leads to the value that starts on that line.

export const isTable = (value) =>
  value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
const isList = (value) => Array.isArray(value) || value instanceof Set;
const isTableList = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);
export const holdsTable = (value) =>
  isTable(value) || (Array.isArray(value) && value.some(holdsTable));

export function scalarText(value) {
  if (value instanceof Date) return value.toISOString();
  if (!(value instanceof Uint8Array)) return Object.is(value, -0) ? '-0.0' : String(value);
  return `B"(${Array.from(value, (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('')})"`;
}

const isLiteral = (value) => value === null || typeof value === 'boolean' || Number.isFinite(value);
const quoted = (text) => JSON.stringify(text).replaceAll('\x7f', '\\u007f');
const tomlKey = (key) => (/^[\w-]+$/.test(key) ? key : quoted(key));

/** JSON reserves two keys, so a real one of that name takes one more `$`. */
const jsonKey = (key) => (/^\$+(commands|defaults)$/.test(key) ? `$${key}` : key);

const TOML = {
  key: (key) => `${tomlKey(key)} = `,
  scalar(value) {
    if (value === null) return '{}';
    if (value instanceof Uint8Array) return `'${scalarText(value)}'`;
    return isLiteral(value) ? scalarText(value) : quoted(scalarText(value));
  },
};
const JSON_SYNTAX = {
  key: (key) => `${quoted(jsonKey(key))}: `,
  scalar: (value) => (isLiteral(value) ? scalarText(value) : quoted(scalarText(value))),
};

function oneLine(syntax, value) {
  if (isList(value)) return `[${[...value].map((one) => oneLine(syntax, one)).join(', ')}]`;
  if (!isTable(value)) return syntax.scalar(value);
  const members = Object.entries(value).map(([key, one]) => syntax.key(key) + oneLine(syntax, one));
  return `{${members.join(', ')}}`;
}

export const inlineToml = (value) => oneLine(TOML, value);

/** Each member on a line of its own, so that a neighbour's line is a wrong one. */
function nested(syntax, lead, value, path) {
  if (!holdsTable(value)) return [{ text: lead + oneLine(syntax, value), path }];
  const [open, close] = isTable(value) ? '{}' : '[]';
  const members = Object.entries(value).flatMap(([key, one], index, all) => {
    const lines = nested(syntax, isTable(value) ? syntax.key(key) : '', one, [...path, key]);
    if (index < all.length - 1) lines.at(-1).text += ',';
    return lines;
  });
  return [{ text: lead + open }, ...members, { text: close }];
}

export const jsonLines = (data) => nested(JSON_SYNTAX, '', data, []);

export const inlineLines = (table, path = []) =>
  Object.entries(table).flatMap(([key, value]) =>
    nested(TOML, TOML.key(key), value, [...path, key]),
  );

export const dottedLines = (table, path = []) =>
  Object.entries(table).flatMap(([key, value]) => {
    const inner = [...path, key];
    if (isTable(value) && Object.keys(value).length > 0) return dottedLines(value, inner);
    return nested(TOML, `${inner.map(tomlKey).join('.')} = `, value, inner);
  });

export function headerLines(table, path = [], header = []) {
  const entries = Object.entries(table);
  const hasHeader = ([, value]) => isTable(value) || isTableList(value);
  const below = entries.filter(hasHeader).flatMap(([key, value]) => {
    const keys = [...header, tomlKey(key)];
    const under = (text, one, ...steps) => [
      { text },
      ...headerLines(one, [...path, ...steps], keys),
    ];
    if (isTable(value)) return under(`[${keys.join('.')}]`, value, key);
    return value.flatMap((one, index) => under(`[[${keys.join('.')}]]`, one, key, index));
  });
  const own = Object.fromEntries(entries.filter((entry) => !hasHeader(entry)));
  return [...inlineLines(own, path), ...below];
}

/** Block style down to the values that hold no table. */
export function yamlLines(data, path = []) {
  const entries = Object.entries(data);
  if (entries.length === 0) return [{ text: '{}' }];
  const indent = '  '.repeat(path.length);
  return entries.flatMap(([key, one]) => {
    const lead = indent + (isTable(data) ? JSON_SYNTAX.key(key) : '- ');
    const inner = [...path, key];
    if (!holdsTable(one) || Object.keys(one).length === 0)
      return [{ text: lead + oneLine(JSON_SYNTAX, one), path: inner }];
    return [{ text: lead.trimEnd() }, ...yamlLines(one, inner)];
  });
}

function inputOf(value) {
  if (isList(value)) return [...value].map(inputOf);
  return value instanceof Uint8Array ? value : scalarText(value);
}

/** As a format does, it tells text from other values by what is quoted. */
function itemOf(value) {
  const scalars = [value].flat(Infinity);
  return {
    inputs: [inputOf(value)],
    isNull: value === null,
    split: isLiteral(value) ? (text) => [text] : undefined,
    locate: (index) => ({ line: 0, column: 0, length: 0, quoted: !isLiteral(scalars[index]) }),
  };
}

/** The data as the items of a custom source, less their origins, and with a `path` as lines have. */
export function itemsOf(table, path = [], parents = []) {
  return Object.entries(table).flatMap(([name, value]) => {
    const inner = [...parents, name];
    const element = isTableList(value);
    const marker = (sign) => ({ parents: inner, name: sign, inputs: [], element });
    const members = (one, ...steps) => itemsOf(one, [...path, name, ...steps], inner);
    const marked = (items) => [marker('++'), ...items, marker('--')];
    if (isTableList(value)) return value.flatMap((one, index) => marked(members(one, index)));
    if (!holdsTable(value)) return [{ parents, name, ...itemOf(value), path: [...path, name] }];
    if (isTable(value)) return Object.keys(value).length > 0 ? members(value) : marked([]);
    const [first, ...rest] = members(value).map((item) => ({ ...item, inline: true }));
    const inside = first.parents.length + first.inputs.length - inner.length;
    return [{ ...first, opensArrays: [inside, ...(first.opensArrays ?? [])] }, ...rest];
  });
}
