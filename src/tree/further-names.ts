'use late';

// The names that an option has besides its key and aliases. They are given once all of those are
// known, since they give way to them.
import { kebab } from '../base/text.js';
import { placeFormers } from './formers.js';
import { dashed, hasOwnFlag } from './names.js';
import type { CommandNode, Former, Holder, LeafNode, Name } from './nodes.js';
import type { Registry } from './options.js';
import { isBooleanFlag } from './query.js';
import { isInCapitals, kebabPrefix, variableWord } from './spelling.js';

const negationOf = (long: string): string => `--no-${long}`;

/** Adds `--no-NAME`, and gives the name that has this flag for the option. */
function negate(leaf: LeafNode): Name | undefined {
  const { owner, names, parent, name, settings } = leaf;
  if (!settings.negatable || !isBooleanFlag(leaf) || !hasOwnFlag(leaf) || names[0]!.negated)
    return undefined;
  const flag = negationOf(parent.flagPrefix + name);
  const taken = owner.flags.get(flag);
  if (taken?.leaf === leaf) return taken;
  if (taken && taken.leaf.path !== leaf.path) return undefined;
  const negation = { leaf, flag, value: 'false', negated: true };
  names.push(negation);
  if (!taken) owner.flags.set(flag, negation);
  return negation;
}

/** Lets `long` work as the option's own name does, without showing it anywhere. */
function addUnlisted(
  holder: Holder,
  long: string,
  leaf: LeafNode,
  negation: Name | undefined,
  former?: Former,
): void {
  for (const standsFor of negation ? [leaf.names[0]!, negation] : [leaf.names[0]!]) {
    const flag = standsFor === negation ? negationOf(long) : dashed(long);
    if (holder.flags.has(flag)) continue;
    const name = { ...standsFor, flag, standsFor, former };
    leaf.unlisted = [...leaf.unlisted, name];
    if (hasOwnFlag(leaf)) holder.flags.set(flag, name);
  }
}

/** `E2E_MODE` gives `APP_E2E_MODE`, and `APP_E2_E_MODE` still works. */
function keepCapitals({ variables }: Registry, leaf: LeafNode): void {
  if (leaf.variable === undefined || leaf.settings.env !== undefined) return;
  const whole = leaf.path
    .split('.')
    .filter(isInCapitals)
    .reduce(
      (variable, key) => variable.replace(variableWord(key), variableWord(key.toLowerCase())),
      leaf.variable,
    );
  if (variables.has(whole)) return;
  variables.set(whole, [leaf]);
  leaf.laterVariables = [leaf.variable];
  leaf.variable = whole;
}

function addFormers(registry: Registry, root: CommandNode, leaf: LeafNode, negation?: Name): void {
  for (const { former, holder, longNames } of placeFormers(root, leaf)) {
    leaf.formers = [...leaf.formers, former];
    for (const level of new Set([holder, leaf.owner]))
      for (const long of longNames) addUnlisted(level, long, leaf, negation, former);
    if (former.variable === undefined || registry.variables.has(former.variable))
      former.variable = undefined;
    else registry.variables.set(former.variable, [leaf]);
  }
}

export function addFurtherNames(registry: Registry, root: CommandNode, naming = 'kebab'): void {
  const renamed: [LeafNode, Name | undefined][] = [];
  for (const leaf of registry.leaves) {
    const negation = negate(leaf);
    const mayHaveCapitals = /\d[A-Z]/.test(leaf.path);
    if (mayHaveCapitals) keepCapitals(registry, leaf);
    if (naming !== 'kebab' || mayHaveCapitals)
      addUnlisted(leaf.owner, kebabPrefix(leaf.parent) + kebab(leaf.key), leaf, negation);
    if (leaf.settings.was !== undefined) renamed.push([leaf, negation]);
  }
  for (const [leaf, negation] of renamed) addFormers(registry, root, leaf, negation);
}
