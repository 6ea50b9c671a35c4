import { Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { closest, didYouMean } from '../base/suggest.js';
import { printable, quote } from '../base/text.js';
import { subjectOf } from '../convert/complaints.js';
import { convert } from '../convert/convert.js';
import type { Surroundings } from '../convert/paths.js';
import { NONE, type Tree } from '../tree/nodes.js';
import { defaultOf } from '../tree/query.js';
import { Switches } from '../tree/switches.js';
import { listMembers } from '../values/members.js';
import { Constraints } from './constraints.js';
import { Matcher } from './match.js';
import { applyProfile, profileNames } from './profiles.js';
import type { Resolved } from './resolved.js';
import { Scope } from './scope.js';
import { Strays } from './strays.js';
import { ValueResolver } from './values.js';

/** What the resolver is told of a parse besides its layers. */
export interface Circumstances {
  readonly surroundings: Surroundings;
  readonly switches: Switches;
  /** The arguments, for those that turn out to be extras. */
  readonly args: readonly string[];
  readonly report: Report;
}

function match(tree: Tree, layers: readonly Layer[], strays: Strays, report: Report): Scope {
  const top = new Scope();
  layers.forEach((layer, rank) => new Matcher(tree.root, top, layer, rank, strays, report).match());
  return top;
}

function withProfile(
  tree: Tree,
  layers: readonly Layer[],
  { surroundings, report }: Circumstances,
): readonly Layer[] {
  const leaf = tree.profileOption!;
  // A first pass finds the profile; the second tells whatever is wrong.
  const trial = new Report();
  const claims =
    match(tree, applyProfile(layers, undefined), new Strays(tree, NONE, trial), trial).claims[
      leaf.slot
    ] ?? NONE;
  const { value, winners } = convert(leaf, leaf.path, claims, defaultOf(leaf), surroundings, trial);
  const chosen = value === undefined ? '' : String(value);
  const known = profileNames(layers);
  const item = winners.at(-1)?.mentions.at(-1)?.item;
  if (item && chosen !== '' && value !== leaf.settings.default && !known.includes(chosen)) {
    const listed =
      known.length === 0
        ? 'no config file has a [profile.NAME] section'
        : `the known ones are ${printable(listMembers(known))}`;
    const message = `${subjectOf(item)}: there is no profile ${leaf.secret ? 'of that name' : quote(chosen)}; ${listed}${didYouMean(leaf.secret ? undefined : closest(chosen, known.map(printable)))}`;
    report.errors.push({
      code: 'validation',
      message,
      path: leaf.path,
      origin: item.origin,
      length: item.length,
      masked: leaf.secret,
    });
  }
  return applyProfile(layers, chosen);
}

/** Merges layers into values. Problems go to the report; a value that has one is `undefined`. */
export function resolve(
  tree: Tree,
  given: readonly Layer[],
  circumstances: Circumstances,
): Resolved {
  const { report, args } = circumstances;
  const sorted = given.toSorted((a, b) => a.priority - b.priority);
  const layers = tree.profileOption ? withProfile(tree, sorted, circumstances) : sorted;
  const strays = new Strays(tree, args, report);
  const top = match(tree, layers, strays, report);
  const root = new ValueResolver({ ...circumstances, strays }).command(
    tree.root,
    undefined,
    [top],
    NONE,
  );
  const file = report.files.findLast(({ found }) => found)?.path ?? tree.settings.config?.default;
  new Constraints(tree, file, report).check(root);
  return root;
}

/** Gives the values that an unused command would have; what is wrong with them concerns nobody. */
export function dormantResolver(
  tree: Tree,
  surroundings: Surroundings,
  filesOnly = true,
): ValueResolver {
  const report = new Report();
  const strays = new Strays(tree, NONE, report);
  return new ValueResolver({
    surroundings,
    report,
    strays,
    switches: new Switches(true),
    filesOnly,
  });
}
