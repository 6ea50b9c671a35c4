import { setTimeout as sleep } from 'node:timers/promises';
import { pauseAfter } from '../watch/backoff.js';
import { Mirror } from './mirror.js';
import type { Store } from './store.js';

const LONGEST_PAUSE_MS = 2000;
const SHORTEST_AUDIT_MS = 500;
const LONGEST_AUDIT_MS = 5000;

/**
 * Tells of every change to a store's keys. Each new stream starts from the present and causes a
 * full read, so no history is needed and a compaction can lose nothing.
 * The client's own watcher is not used: after a cancel, its timers can hold the process for long.
 */
export class Follower {
  /** Ends the present stream. */
  private drop: (() => void) | undefined;
  /** Set while a stream is open. */
  mirror: Mirror | undefined;
  /** The stream has given a notice since the last audit. */
  private hasSpoken = false;
  /** A read was not answered, so another is due once the cluster is back. */
  owesRead = false;

  constructor(
    private readonly store: Store,
    private readonly notify: () => void,
    private readonly signal: AbortSignal,
  ) {}

  /** Ends when the signal aborts. */
  async run(): Promise<void> {
    this.signal.addEventListener('abort', () => this.drop?.(), { once: true });
    await Promise.all([this.listen(), this.audit()]);
  }

  private pause(milliseconds: number): Promise<boolean> {
    return sleep(milliseconds, true, { signal: this.signal }).catch(() => false);
  }

  private async listen(): Promise<void> {
    for (let failures = 1; !this.signal.aborted; failures++) {
      await this.stream();
      if (this.mirror) failures = 1;
      this.mirror = undefined;
      await this.pause(pauseAfter(failures, LONGEST_PAUSE_MS));
    }
  }

  /** One stream, until it fails or is dropped. */
  private async stream(): Promise<void> {
    const request = { create_request: await this.store.range() };
    const skipped = await this.store.namespaceLength();
    if (this.signal.aborted) return;
    const opening = this.store.client.watchClient.watch();
    let isOver = false;
    await new Promise<void>((end) => {
      this.drop = end;
      opening
        .then((stream) => {
          stream.on('error', () => end()).on('end', end);
          stream.on('data', ({ canceled, header, events }) => {
            if (canceled || isOver) return end();
            this.mirror ??= new Mirror(header.revision, (key) => key.subarray(skipped).toString());
            this.mirror.apply(events);
            this.hasSpoken = true;
            this.notify();
          });
          stream.write(request);
        })
        .catch(() => end());
    });
    isOver = true;
    opening
      .then((stream) => {
        // Ended first, or the client would count the cancel as a failure of the member.
        stream.end();
        stream.cancel();
      })
      .catch(() => {});
  }

  /** A stream to a member that hangs or is cut off stays open and silent, so the cluster is asked too. */
  private async audit(): Promise<void> {
    const { store, signal } = this;
    const period = Math.min(Math.max(store.timeout, SHORTEST_AUDIT_MS), LONGEST_AUDIT_MS);
    let known: string | undefined;
    while (await this.pause(period)) {
      const present = await store.fingerprint(signal).catch(() => undefined);
      if (present === undefined) continue;
      const hasChanged = present !== known;
      if (!this.mirror || (hasChanged && !this.hasSpoken)) this.drop?.();
      // A stream may have fallen silent just after it spoke.
      if (hasChanged || this.hasSpoken || this.owesRead) {
        // Only a full read can show what it has missed.
        this.mirror?.take();
        this.notify();
      }
      known = present;
      this.hasSpoken = this.owesRead = false;
    }
  }
}
