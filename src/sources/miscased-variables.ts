import type { Environment } from '../base/source.js';
import type { Tree } from '../tree/nodes.js';

const UNUSUAL = /[^A-Z\d_#]/;

const inCapitals = (name: string): string =>
  name.toUpperCase().replaceAll('-', '_').replaceAll('.', '_');

/** The set names that differ from an unset variable of the app only in letter case, `-` or `.`. */
export function miscased(
  { variables }: Tree,
  names: readonly string[],
  env: Environment,
): Map<string, string> {
  let unusual: Map<string, string> | undefined;
  for (const variable of variables.keys())
    if (UNUSUAL.test(variable)) (unusual ??= new Map()).set(inCapitals(variable), variable);
  const found = new Map<string, string>();
  for (const name of names) {
    if (!unusual && !UNUSUAL.test(name)) continue;
    const capitals = inCapitals(name);
    const meant = unusual?.get(capitals) ?? capitals;
    if (variables.has(meant) && !variables.has(name) && env[name] && env[meant] === undefined)
      found.set(name, meant);
  }
  return found;
}
