'use late';

import { didYouMean, type Suggest } from '../base/suggest.js';
import { listOf } from '../base/text.js';
import type { Container, Tree } from '../tree/nodes.js';

const SHOWN = 4;

function containersIn(container: Container): Container[] {
  const commands = container.kind === 'command' ? container.commands : [];
  const inner = [...container.children.filter((child) => child.kind !== 'leaf'), ...commands];
  return inner.flatMap((child) => [child, ...containersIn(child)]);
}

/** What to say of a variable that sets nothing, though it names a section or stands in a section map. */
export function strayAdvice(
  { root, variables }: Tree,
  name: string,
  text: string,
): string | undefined {
  const [data] =
    [...variables].find(
      ([known, [leaf]]) =>
        name.startsWith(`${known}_`) && leaf!.type.shape === 'scalar' && leaf!.type.isJson,
    ) ?? [];
  if (data) return `is not read, as free-form data has one variable: set ${data} to JSON`;
  const containers = containersIn(root);
  const stemOf = ({ variablePrefix = '' }: Container): string => variablePrefix.split('#', 1)[0]!;
  const named = containers.find((container) => stemOf(container).replace(/_+$/, '') === name);
  // People try to choose a variant, or turn on an optional section, by its own name.
  const isSwitch = named?.kind === 'section' && (named.settings.optional ?? named.variants);
  const whole = isSwitch || /^\s*[[{]/.test(text) ? named : undefined;
  const map = containers.find(
    (container) =>
      container.kind === 'list' && container.isKeyed && name.startsWith(stemOf(container)),
  );
  const found = whole ?? map;
  if (!found) return undefined;
  const pick = found.kind === 'list' && found.isKeyed ? 'NAME' : '0';
  const known = [...variables.keys()].filter((variable) => variable.startsWith(stemOf(found)));
  const shown = listOf(known.slice(0, SHOWN).map((variable) => variable.replaceAll('#', pick)));
  const cause = whole
    ? 'names a whole section, and is not read'
    : 'ends in no member of its record';
  return `${cause}: set ${shown}${known.length > SHOWN ? ' and the like' : ''}`;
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
