'use late';

import { takesPair } from '../values/type.js';
import type { LeafNode, Name, SectionNode } from './nodes.js';
import { isFlag, takesSeveral } from './query.js';
import { mistake } from './settings-check.js';

/** Of two variants' options of one name, the one whose grammar reads the input for both. */
function readerOf(first: LeafNode, second: LeafNode, name: string): LeafNode {
  if (first.path !== second.path) mistake(second.path, `${name} is also that of ${first.path}`);
  if (isFlag(first) !== isFlag(second))
    mistake(second.path, 'it is a flag in one variant and takes a value in another; rename one');
  return takesSeveral(second) && !takesSeveral(first) ? second : first;
}

/** What decides how the arguments after a flag are cut up, for an option that takes several. */
function grammarOf({ type, settings, expected }: LeafNode): string {
  const size = type.shape === 'tuple' ? type.members.length : takesPair(type) ? 'pair' : expected;
  return JSON.stringify([size, settings.delimiter]);
}

/** Arguments are read before the tag is known, so variants must agree on how a shared flag is read. */
function requireOneGrammar(first: LeafNode, second: LeafNode, flag: string): void {
  const both = [first, second];
  const isJson = ({ type }: LeafNode): boolean => type.shape === 'scalar' && !!type.isJson;
  const differs =
    both.every(takesSeveral) || both.some(({ type }) => type.shape === 'tuple')
      ? grammarOf(first) !== grammarOf(second)
      : first.settings.delimiter !== second.settings.delimiter ||
        (both.some(isJson) && both.some(({ type }) => type.shape === 'map'));
  if (differs)
    mistake(second.path, `two variants read the values of ${flag} differently; rename one`);
}

/** Moves the entries that `shared` has gained since `before` into `gained`, joining any that clash. */
function setAside<T>(
  shared: Map<string, T>,
  before: ReadonlyMap<string, T>,
  gained: Map<string, T>,
  join: (first: T, second: T, name: string) => T,
): void {
  for (const [name, value] of shared) {
    if (before.has(name)) continue;
    shared.delete(name);
    gained.set(name, gained.has(name) ? join(gained.get(name)!, value, name) : value);
  }
}

/**
 * Builds each variant's members as children of `section`, whose one child so far is the tag.
 * Variants may share a key, and with it a flag and a variable.
 */
export function addVariants(
  registry: { readonly leaves: LeafNode[]; readonly variables: Map<string, LeafNode[]> },
  section: SectionNode,
  names: readonly string[],
  addMembers: (name: string, view: SectionNode) => void,
): void {
  const { flags } = section.owner;
  const { variables, leaves } = registry;
  const [flagsBefore, variablesBefore] = [new Map(flags), new Map(variables)];
  const [newFlags, newVariables] = [new Map<string, Name>(), new Map<string, LeafNode[]>()];
  const first = leaves.length;
  const views = new Map<string, SectionNode>();
  for (const name of names) {
    const { children, spellings } = section;
    const view = {
      ...section,
      viewOf: section,
      children: [...children],
      spellings: new Map(spellings),
    };
    addMembers(name, view);
    views.set(name, view);
    setAside(flags, flagsBefore, newFlags, (a, b, flag) => {
      const reader = readerOf(a.leaf, b.leaf, flag);
      requireOneGrammar(a.leaf, b.leaf, flag);
      return reader === a.leaf ? a : b;
    });
    setAside(variables, variablesBefore, newVariables, (a, b, variable) => [
      readerOf(a[0]!, b[0]!, variable),
    ]);
  }
  for (const [flag, name] of newFlags) flags.set(flag, name);
  for (const [variable, sharing] of newVariables) variables.set(variable, sharing);
  for (const child of [...views.values()].flatMap(({ children }) => children.slice(1))) {
    section.children.push(child);
    for (const key of [child.name, child.key])
      if (!section.spellings.has(key)) section.spellings.set(key, child);
  }
  section.variants = views;
  // One key holds the text for all variants, so it is a secret if it is one in any.
  const members = leaves.slice(first);
  const secrets = new Set(members.filter(({ secret }) => secret).map(({ path }) => path));
  for (const leaf of members) leaf.secret = secrets.has(leaf.path);
}
