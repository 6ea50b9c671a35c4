import type { Namespace } from 'etcd3';
import { DefinitionError } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import { Priority, type Source } from '../base/source.js';
import { storeSource } from './source.js';
import { Store } from './store.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export type EtcdSourceSettings = {
  /** An `Etcd3` of the `etcd3` package, or a namespace of one. The source never closes it. */
  readonly client: Namespace;
  /** 250 by default: between a stream and `.env`. */
  readonly priority?: number;
  /** Milliseconds after which a read fails. 5000 by default. */
  readonly timeout?: number;
  /** A file that keeps the last answer that gave good settings, and serves when a read fails. */
  readonly cache?: string;
} & (
  | {
      /** The key `PREFIXdb/pool-size` is `db.pool-size`. */
      readonly prefix: string;
      readonly key?: never;
      readonly format?: never;
    }
  | {
      /** One key that holds a whole file. */
      readonly key: string;
      /** By default chosen by the key's extension, else TOML. */
      readonly format?: FormatChoice;
      readonly prefix?: never;
    }
);

function mistakeIn(settings: Partial<EtcdSourceSettings>): string | undefined {
  const { client, prefix, key, format, timeout = 1, cache } = settings;
  if (typeof client?.getAll !== 'function') return 'needs a client: an Etcd3 of the etcd3 package';
  if ((prefix === undefined) === (key === undefined) || typeof (prefix ?? key) !== 'string')
    return 'needs either a prefix or a key';
  if (key === '') return 'needs a key that is not empty';
  if (format !== undefined && key === undefined) return 'takes a format only with a key';
  if (typeof timeout !== 'number' || !(timeout > 0 && timeout <= LONGEST_TIMER_MS))
    return `needs a timeout from 1 to ${LONGEST_TIMER_MS} milliseconds`;
  if (cache !== undefined && (typeof cache !== 'string' || cache === ''))
    return "needs a file's name as its cache";
  return undefined;
}

/** Settings from an etcd cluster, for `parseAsync`, `run` and `watch`. */
export function etcdSource(settings: EtcdSourceSettings): Source {
  const mistake = mistakeIn(settings ?? {});
  if (mistake) throw new DefinitionError(`etcdSource ${mistake}`);
  const { client, prefix, key, format, cache } = settings;
  const { priority = Priority.stream + 50, timeout = 5000 } = settings;
  const store = new Store(client, key === undefined ? 'prefix' : 'key', key ?? prefix, timeout);
  return storeSource(store, { priority, format, cache });
}
