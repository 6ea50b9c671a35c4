// One table of values, spelled as the lines of a file or as the items of a source.
import { isScalar, isTable } from './samples.js';

const keyText = (key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key));
const pathText = (path) => path.map(keyText).join('.');
const isTableList = (value) => Array.isArray(value) && value.length > 0 && value.every(isTable);

export function inlineText(value) {
  if (Array.isArray(value)) return `[${value.map(inlineText).join(', ')}]`;
  if (isScalar(value)) return String(value).startsWith('B"') ? `'${value}'` : JSON.stringify(value);
  const members = Object.entries(value).map(([key, one]) => `${keyText(key)} = ${inlineText(one)}`);
  return `{ ${members.join(', ')} }`;
}

/** TOML, or with `loose` the bare words, bare keys and repeated keys of INI files too. */
export function linesOf(random, data, { loose, sloppiness }) {
  function assignments(path, value) {
    const key = pathText(path);
    if (isTable(value) && Object.keys(value).length > 0 && random.chance(0.5))
      return Object.entries(value).flatMap(([name, one]) => assignments([...path, name], one));
    if (isTableList(value) && random.chance(0.2)) return assignments(path, { ...value });
    if (loose && value === true && random.chance(0.4)) return [key];
    if (loose && isScalar(value) && random.chance(0.8)) return [`${key} = ${value}`];
    if (loose && Array.isArray(value) && value.length > 0) {
      if (random.chance(0.3)) return value.map((one) => `${key} = ${inlineText(one)}`);
      if (value.every(isScalar) && random.chance(0.6))
        return [`${key} = ${value.join(random.pick([' ', ',', ', ']))}`];
    }
    const line = `${key} = ${inlineText(value)}`;
    if (random.chance(sloppiness / 4)) return [line.slice(0, -1)];
    return random.chance(sloppiness) ? [line, line] : [line];
  }

  function tableLines(path, table) {
    const keys = [];
    const headed = [];
    for (const [key, value] of Object.entries(table)) {
      const inner = [...path, key];
      if (isTable(value) && random.chance(0.6))
        headed.push(`[${pathText(inner)}]`, ...tableLines(inner, value));
      else if (isTableList(value) && random.chance(0.65))
        for (const element of value)
          headed.push(`[[${pathText(inner)}]]`, ...tableLines(inner, element));
      else keys.push(...assignments([key], value));
    }
    return [...keys, ...headed];
  }

  return tableLines([], data);
}

const inputOf = (value) => (Array.isArray(value) ? value.map(inputOf) : String(value));
const holdsTable = (value) => isTable(value) || (Array.isArray(value) && value.some(holdsTable));

/** Items as `[parents, name, ...inputs]`. */
export function itemsOf(random, table, parents = []) {
  return Object.entries(table).flatMap(([key, value]) => {
    const path = [...parents, key];
    const marked = (one) => [[path, '++'], ...itemsOf(random, one, path), [path, '--']];
    if (isTableList(value) && random.chance(0.7)) return value.flatMap(marked);
    if (isTable(value) && random.chance(0.3)) return marked(value);
    if (holdsTable(value)) return itemsOf(random, { ...value }, path);
    const isSpread = Array.isArray(value) && value.length > 0 && random.chance(0.5);
    return [[parents, key, ...(isSpread ? inputOf(value) : [inputOf(value)])]];
  });
}
