/** Every path into `data`, outer ones first. */
function pathsIn(data, path = []) {
  if (typeof data !== 'object' || data === null) return [];
  const keys = Object.keys(data).reverse();
  const own = keys.map((key) => [...path, key]);
  return [...own, ...keys.flatMap((key) => pathsIn(data[key], [...path, key]))];
}

/** A copy of `data` less `length` members at `path`, if it has that path. */
function without(data, [key, ...rest], length) {
  if (typeof data !== 'object' || data === null || !Object.hasOwn(data, key)) return undefined;
  const copy = Array.isArray(data) ? [...data] : { ...data };
  if (rest.length > 0) return (copy[key] = without(data[key], rest, length)) && copy;
  if (Array.isArray(copy)) copy.splice(Number(key), length);
  else if (length === 1) delete copy[key];
  else return undefined;
  return copy;
}

// Cutting into a validator, a range or an item would make a scenario that no program could.
const FIXED =
  /\/(check|transform|expected|require\w+|onStart|choice|quantity|items\/\d+)\/|\/type\/.*(list|set|map|tuple|choice|quantity)$/;

/** Cuts parts out of a difference's scenario for as long as `find` still gives a difference. */
export async function shrink(difference, find) {
  let smallest = difference;
  for (let previous; previous !== smallest;) {
    previous = smallest;
    for (const path of pathsIn(previous.scenario)) {
      if (FIXED.test(`/${path.join('/')}`)) continue;
      // An option and its value can only go together.
      for (const length of path[0] === 'argv' ? [2, 1] : [1]) {
        const scenario = without(smallest.scenario, path, length);
        smallest = (scenario && (await find(scenario))) || smallest;
      }
    }
  }
  return smallest;
}
