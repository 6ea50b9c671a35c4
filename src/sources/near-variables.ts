// Variables that set nothing, though they are nearly the name of one that would.
import type { Environment } from '../base/source.js';
import { didYouMean, type Suggest } from '../base/suggest.js';
import type { Tree } from '../tree/nodes.js';

const inCapitals = (name: string): string => name.toUpperCase().replace(/[-.]/g, '_');

/** The set names that differ from an unset variable of the app only in letter case, `-` or `.`. */
export function miscased(
  { variables }: Tree,
  names: readonly string[],
  env: Environment,
): Map<string, string> {
  const found = new Map<string, string>();
  const known = [...variables.keys()];
  const allCapitals = !/[a-z]/.test(known.join());
  const candidates = names.filter(
    (name) => (!allCapitals || /[a-z.-]/.test(name)) && !variables.has(name),
  );
  if (candidates.length === 0) return found;
  const byCapitals = new Map(known.map((variable) => [inCapitals(variable), variable]));
  for (const name of candidates) {
    const meant = byCapitals.get(inCapitals(name));
    if (meant && env[name] && env[meant] === undefined) found.set(name, meant);
  }
  return found;
}

/** What to say of a slip under the prefix, which is left out of the comparison: all names share it. */
export function slipAdvice({ variables, root }: Tree, name: string, suggest: Suggest): string {
  const prefix = root.variablePrefix!;
  const typed = name.slice(prefix.length);
  const stems = (): string[] =>
    [...variables]
      .filter(([known, [leaf]]) => !leaf!.formers.some(({ variable }) => variable === known))
      .filter(([known]) => known.startsWith(prefix))
      .map(([known]) =>
        known.slice(prefix.length).replaceAll('#', /_(\d+)_/.exec(name)?.[1] ?? '0'),
      );
  const affirmed = typed.replace(/(?<=^|_)(?:NO|DISABLE)_/, '');
  const suggestion = variables.has(prefix + affirmed) ? affirmed : suggest(typed, stems);
  return suggestion === undefined ? '' : didYouMean(prefix + suggestion, name);
}
