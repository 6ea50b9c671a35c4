import type { Environment } from '../base/source.js';
import type { Tree } from '../tree/nodes.js';

const inCapitals = (name: string): string =>
  name.toUpperCase().replaceAll('-', '_').replaceAll('.', '_');

/** The set names that differ from an unset variable of the app only in letter case, `-` or `.`. */
export function miscased(
  { variables }: Tree,
  names: readonly string[],
  env: Environment,
): Map<string, string> {
  const known = [...variables.keys()];
  const joined = known.join();
  const unusual =
    joined === inCapitals(joined)
      ? undefined
      : new Map(known.map((variable) => [inCapitals(variable), variable]));
  const found = new Map<string, string>();
  for (const name of names) {
    const upper = name.toUpperCase();
    const hasMarks = name.includes('-') || name.includes('.');
    if (!unusual && upper === name && !hasMarks) continue;
    const capitals = hasMarks ? inCapitals(name) : upper;
    const meant = unusual?.get(capitals) ?? capitals;
    if (variables.has(meant) && !variables.has(name) && env[name] && env[meant] === undefined)
      found.set(name, meant);
  }
  return found;
}
