import type { ParseInput } from '../definition/app.js';

export interface WatchOptions<S> extends ParseInput {
  /** Called once for each change of a value, with the paths that changed. */
  readonly onChange: (settings: S, changed: string[], previous: S) => unknown;
  /** Told of a failed reload, while the last good settings stay. By default it prints the error. */
  readonly onError?: (error: Error) => unknown;
  readonly signal?: AbortSignal;
  /** Milliseconds between looks at the files, and that a file must rest before it is read. 100 by default. */
  readonly interval?: number;
  /** Milliseconds that a file must stay empty or missing before that is believed. 1000 by default. */
  readonly grace?: number;
}
