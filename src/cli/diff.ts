import { bindLayers } from '../app/bind-layers.js';
import { printWarnings } from '../app/exit.js';
import { resolveBindings } from '../app/resolve.js';
import type { Session } from '../app/session.js';
import { isDictionary, own } from '../base/objects.js';
import { MASK, printable } from '../base/text.js';
import { Binder, type BoundLayer } from '../bind/bind.js';
import { profileNames, withProfile } from '../evaluate/profile.js';
import type { Outcome, Resolved } from '../evaluate/resolved.js';
import { print, STDOUT } from '../host/terminal.js';
import { failure, issuesOf } from '../output/problems.js';
import { isHidden } from '../output/secrets/hidden.js';
import { isOmission, Report } from '../report/report.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { sameValue, showPlain, toPlain } from '../values/plain.js';
import { hasKeys, type ValueType } from '../values/type.js';
import { type Flat, flatten } from '../watch/changes.js';
import { checkLayer } from './check.js';
import { readWhole } from './file.js';
import { wakeCommands } from './inspect.js';

interface Difference {
  readonly path: string;
  readonly profile?: string;
  /** For people to read; absent where that file has no value. */
  readonly from: string | undefined;
  readonly to: string | undefined;
}

interface Side {
  readonly session: Session;
  readonly bound: readonly BoundLayer[];
}

function readSide(tree: Tree, file: string): Side {
  const { session, layer } = readWhole(tree, file);
  const { report } = session;
  checkLayer(session, layer);
  // A value or an include that needs an unset variable cannot be compared.
  report.keepErrors(
    (problem) => !isOmission(problem) || !!(problem.data?.item.failure ?? problem.layer),
  );
  if (report.errors.length > 0) throw failure({ ...tree, name: file }, report);
  printWarnings(tree, issuesOf(tree, report, report.warnings));
  return { session, bound: bindLayers(new Binder(tree, new Report()), [layer]) };
}

/** Every value of one file, those of its unused commands too. */
function valuesOf(
  { session, bound }: Side,
  profile: string,
  sides: readonly Side[],
): Map<string, Flat> {
  const quiet = { ...session, report: new Report() };
  const { tree, report } = quiet;
  // They tell of the secrets of both files, and of every profile.
  for (const side of sides) report.bindings.push(...side.bound.map(({ binding }) => binding));
  const bindings = profile
    ? withProfile(new Binder(tree, report), bound, profile)
    : bound.map(({ binding }) => binding);
  const root: Resolved = resolveBindings(quiet, bindings);
  wakeCommands(tree, root, session);
  return flatten(root);
}

function sameMeaning(a: unknown, b: unknown): boolean {
  if (!(a instanceof Set && b instanceof Set)) return sameValue(a, b);
  return (
    a.size === b.size &&
    [...a].every((one) => b.has(one) || [...b].some((other) => sameValue(one, other)))
  );
}

/** A map differs key by key. */
function* inValue(
  path: string,
  types: readonly ValueType[],
  values: readonly unknown[],
): Iterable<Difference> {
  const [a, b] = values;
  if (sameMeaning(a, b)) return;
  if (types.every(hasKeys) && isDictionary(a) && isDictionary(b)) {
    const inner = types.map((type) => (type.shape === 'map' ? type.element : type));
    for (const key of new Set([...Object.keys(a), ...Object.keys(b)]))
      yield* inValue(`${path}.${key}`, inner, [own(a, key), own(b, key)]);
    return;
  }
  const [from, to] = values.map((value, side) =>
    value === undefined ? undefined : showPlain(toPlain(types[side]!, value)),
  );
  const typed = (value: unknown, text: string | undefined): string | undefined =>
    from === to && typeof value === 'string' ? JSON.stringify(value) : text;
  yield { path, from: typed(a, from), to: typed(b, to) };
}

function* inSetting(
  tree: Tree,
  path: string,
  sides: (Flat | undefined)[],
  secrets: boolean,
): Iterable<Difference> {
  const values = sides.map((side) => side?.value);
  const options = sides.flatMap((side): { leaf: LeafNode; outcome: Outcome }[] =>
    side?.option ? [side.option] : [],
  );
  const isMasked = !secrets && options.some(({ leaf, outcome }) => isHidden(tree, leaf, outcome));
  if (options.length > 0 && !isMasked)
    yield* inValue(path, [options[0]!.leaf.type, options.at(-1)!.leaf.type], values);
  else if (!sameMeaning(values[0], values[1])) {
    const [from, to] = sides.map((side) =>
      side?.value === undefined ? undefined : isMasked ? MASK : side.summary,
    );
    yield { path, from, to };
  }
}

function differences(
  tree: Tree,
  sides: readonly Side[],
  profile: string,
  secrets: boolean,
): Difference[] {
  const flats = sides.map((side) => valuesOf(side, profile, sides));
  return [...new Set(flats.flatMap((flat) => [...flat.keys()]))].flatMap((path) => [
    ...inSetting(
      tree,
      path,
      flats.map((flat) => flat.get(path)),
      secrets,
    ),
  ]);
}

/** Prints the settings whose values differ between two files, and gives the exit code. */
export function diff(
  tree: Tree,
  files: readonly string[],
  { json, secrets }: { json: boolean; secrets: boolean },
): number {
  const sides = files.map((file) => readSide(tree, file));
  const found = differences(tree, sides, '', secrets);
  const told = new Set(found.map((one) => JSON.stringify(one)));
  for (const profile of profileNames(sides.flatMap(({ bound }) => bound))) {
    const [from, to] = sides.map(({ bound }) =>
      bound.some(({ profiles }) => profiles.has(profile)) ? 'there' : undefined,
    );
    if (from !== to) found.push({ path: `profile.${profile}`, from, to });
    for (const one of differences(tree, sides, profile, secrets))
      if (!told.has(JSON.stringify(one))) found.push({ ...one, profile });
  }
  const lines = found.map(({ path, profile, from = '(unset)', to = '(unset)' }) =>
    printable(`${path}${profile === undefined ? '' : ` under ${profile}`}: ${from} -> ${to}`),
  );
  if (json) print(STDOUT, JSON.stringify(found, undefined, 2));
  else if (lines.length > 0) print(STDOUT, lines.join('\n'));
  return Number(found.length > 0);
}
