import type { IEvent } from 'etcd3';
import type { Entry, Snapshot } from './store.js';

/**
 * The keys of a full read, kept up by the events of one stream. It answers the read that follows
 * a change, which would otherwise reach the cluster from every machine at the same moment.
 */
export class Mirror {
  private values: Map<string, Buffer> | undefined;
  /** The revision of the full read. */
  private base = 0n;
  /** The revision that the stream has reached. */
  private reached: bigint;
  private hasNews = false;

  constructor(
    startRevision: string,
    private readonly nameOf: (key: Buffer) => string,
  ) {
    this.reached = BigInt(startRevision);
  }

  /** A read that the stream has overtaken is of no use: the events since are gone. */
  fill({ revision, entries }: Snapshot): void {
    if (revision < this.reached || revision < this.base) return;
    [this.values, this.base] = [new Map(entries), revision];
  }

  /** etcd sends all events of one revision together. */
  apply(events: readonly IEvent[]): void {
    for (const { type, kv } of events) {
      this.reached = BigInt(kv.mod_revision);
      if (this.reached <= this.base) continue;
      if (type === 'Delete') this.values?.delete(this.nameOf(kv.key));
      else this.values?.set(this.nameOf(kv.key), kv.value);
      this.hasNews = true;
    }
  }

  /** The keys, if an event has changed them since they were last taken. */
  take(): Entry[] | undefined {
    const { values, hasNews } = this;
    this.hasNews = false;
    return values && hasNews ? [...values].sort(byKey) : undefined;
  }
}

/** etcd's own order, so that a map's keys stand as after a full read. */
function byKey([a]: Entry, [b]: Entry): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}
