/** Nested data from items, its scalars left as text. */
export function itemsToData(items) {
  const root = Object.create(null);
  // An array of mixed kinds arrives with its indexes as keys, and no table is opened for it.
  const implied = new Set();
  const newTable = () => Object.create(null);
  const descend = (table, key) => {
    if (!(key in table)) implied.add((table[key] = newTable()));
    return Array.isArray(table[key]) ? table[key].at(-1) : table[key];
  };
  for (const { parents, name, inputs, element } of items) {
    if (inputs.length > 0) parents.reduce(descend, root)[name] = inputs[0];
    else if (name === '++' && !element) implied.delete(parents.reduce(descend, root));
    else if (name === '++')
      (parents.slice(0, -1).reduce(descend, root)[parents.at(-1)] ??= []).push(newTable());
  }
  const finish = (value) => {
    if (typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(finish);
    const entries = Object.entries(value).map(([key, member]) => [key, finish(member)]);
    const isArray = implied.has(value) && entries.every(([key], index) => key === String(index));
    return isArray ? entries.map(([, member]) => member) : Object.fromEntries(entries);
  };
  return finish(root);
}
