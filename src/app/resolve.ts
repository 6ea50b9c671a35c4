import { Binder } from '../bind/bind.js';
import type { Binding } from '../data/binding.js';
import type { Layer } from '../data/data.js';
import { runChecks } from '../evaluate/checks.js';
import { Constraints } from '../evaluate/constraints.js';
import { chooseProfile, withProfile } from '../evaluate/profile.js';
import { Evaluator } from '../evaluate/records.js';
import type { Resolved } from '../evaluate/resolved.js';
import { mergeUse } from '../merge/uses.js';
import { bindLayers } from './bind-layers.js';
import type { Session } from './session.js';
import { startUses } from './starting.js';

/** What resolving needs of a parse. */
export type Parse = Pick<
  Session,
  'tree' | 'report' | 'surroundings' | 'switches' | 'args' | 'configFiles'
>;

/** Merges and evaluates. Problems go to the report; a value that has one is `undefined`. */
export function resolveBindings(parse: Parse, bindings: readonly Binding[]): Resolved {
  const { tree, report, surroundings, switches, args, configFiles } = parse;
  const use = mergeUse(tree.root, bindings);
  const switched = tree.hasOnStart ? startUses(use, switches, surroundings) : undefined;
  const root = new Evaluator({ tree, report, surroundings, args, switched }).use(use);
  const file = configFiles.findLast(({ found }) => found)?.path ?? tree.settings.config?.default;
  new Constraints(tree, file, report).check(root);
  if (tree.hasChecks) runChecks(root, report);
  return root;
}

/** The whole way from layers to values, under the profile that they choose. */
export function resolve(parse: Parse, layers: readonly Layer[]): Resolved {
  const { tree, report, surroundings } = parse;
  // Problems that were left out for want of room must not let the parse pass.
  if (report.errors.length === 0) report.budget.require(0);
  const binder = new Binder(tree, report);
  const before = report.errors.length;
  const bound = bindLayers(binder, layers);
  const bindings = bound.map(({ binding }) => binding);
  if (!tree.profileOption) return resolveBindings(parse, bindings);
  const { name, problem } = chooseProfile(binder, bound, surroundings);
  if (problem) report.errors.splice(before, 0, problem);
  return resolveBindings(parse, withProfile(binder, bound, name));
}
