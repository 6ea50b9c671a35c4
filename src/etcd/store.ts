import type { IRangeRequest, Namespace } from 'etcd3';
import { askUntil } from './ask.js';

/** A key and its value. */
export type Entry = readonly [key: string, value: Buffer];

export interface Snapshot {
  readonly revision: bigint;
  readonly entries: readonly Entry[];
}

/** The keys that a source reads: those under a prefix, or a single one. */
export class Store {
  constructor(
    readonly client: Namespace,
    readonly scope: 'prefix' | 'key',
    readonly name: string,
    readonly timeout: number,
  ) {}

  /** One linearizable request, so all keys are of one revision, and that is the newest. */
  async snapshot(): Promise<Snapshot> {
    const { header, kvs } = await askUntil(this.timeout, (deadline) =>
      this.select().options({ deadline }).exec(),
    );
    const entries = kvs.map(({ key, value }): Entry => [
      this.scope === 'key' ? this.name : key.toString(),
      value,
    ]);
    return { revision: BigInt(header.revision), entries };
  }

  /** The keys as the server knows them, with the client's namespace. */
  async range(): Promise<Pick<IRangeRequest, 'key' | 'range_end'>> {
    const { key, range_end } = (await this.select().op()).request_range!;
    return { key: key!, ...(range_end && { range_end }) };
  }

  /** How many bytes the client's namespace puts before each key of a stream. */
  async namespaceLength(): Promise<number> {
    const { request_range: probe } = await this.client.get('/').op();
    return probe!.key!.length - 1;
  }

  /** A short text that changes when the keys do: a write raises its revision, a deletion lowers its count. */
  async fingerprint(signal: AbortSignal): Promise<string> {
    const newest: IRangeRequest = {
      ...(await this.range()),
      keys_only: true,
      sort_target: 'Mod',
      sort_order: 'Descend',
      limit: 1,
    };
    const { count, kvs } = await askUntil(
      this.timeout,
      (deadline) => this.client.kv.range(newest, { deadline }),
      signal,
    );
    return `${count} ${kvs[0]?.mod_revision}`;
  }

  private select(): ReturnType<Namespace['get' | 'getAll']> {
    const { client, name } = this;
    return this.scope === 'key' ? client.get(name) : client.getAll().prefix(name);
  }
}
