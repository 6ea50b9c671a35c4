import { maxEntries } from '../base/budget.js';
import type { Limits } from '../base/read-context.js';

// The `yaml` package holds a tree of tokens and a tree of nodes at once: up to 1 kB for each
// token. These leave room for the items in a 512 MiB heap.
export const MAX_CHARACTERS = 4_000_000;
export const MAX_TOKENS = 300_000;
/** What aliases may repeat, in all. */
export const MAX_ALIASED_VALUES = 100_000;
/** The package recurses, and Node's stack ends at less than twice this. */
export const MAX_DEPTH = 500;

/** One of these limits, raised as far as the app raised `limits.entries`. */
export function raised(limit: number, limits: Limits): number {
  return Math.ceil(limit * Math.max(1, maxEntries(limits) / maxEntries()));
}

export function tooMany(limit: number, noun: string): string {
  return `a YAML file can hold ${limit.toLocaleString('en-US')} ${noun} at most: divide it, or use JSON or TOML`;
}

export function tooDeep(depth: number): string {
  return `nested more than ${depth} levels deep`;
}
