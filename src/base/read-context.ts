import type { Issue, Warning } from './errors.js';

export interface Limits {
  /** Of one file or stream. 64 MiB by default. */
  readonly bytes: number;
  /** Levels of nesting. 256 by default, 1,000 at most. */
  readonly depth: number;
  /** 1,000,000 by default. */
  readonly arguments: number;
  /** Keys, tables and the like, of all the sources of a parse together. 600,000 by default. */
  readonly entries?: number | undefined;
}

export const DEFAULT_LIMITS = {
  bytes: 64 * 1024 * 1024,
  depth: 256,
  arguments: 1_000_000,
  entries: 600_000,
};

export interface ReadContext {
  /** The `source` of each origin; `file` when absent. */
  readonly source?: string | undefined;
  readonly limits?: Limits | undefined;
  readonly warn?: ((warning: Warning | string) => void) | undefined;
  /** Takes a problem, so that reading can go on. Without it, a format throws `ConfigError`. */
  readonly report?: ((issue: Issue) => void) | undefined;
  /** Asks for an item with `isNull` where a value is null, instead of none. */
  readonly takesNull?: boolean | undefined;
  /** Variables will be put in place of each `${NAME}` afterwards. */
  readonly expands?: boolean | undefined;
}
