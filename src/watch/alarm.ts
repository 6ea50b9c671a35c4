/** A pause that a notice ends early. A notice that comes while nobody waits is kept. */
export class Alarm {
  hasRung = false;
  #wake: (() => void) | undefined;

  constructor(private readonly signal: AbortSignal) {}

  ring(): void {
    this.hasRung = true;
    this.#wake?.();
  }

  /** False once the signal has aborted. It always lets the event loop turn, which joins a burst. */
  async wait(milliseconds: number, heedsNotices: boolean): Promise<boolean> {
    const { signal } = this;
    if (!signal.aborted && !(heedsNotices && this.hasRung)) {
      await new Promise<void>((resolve) => {
        const end = (): void => {
          clearTimeout(timer);
          signal.removeEventListener('abort', end);
          this.#wake = undefined;
          resolve();
        };
        const timer = setTimeout(end, milliseconds);
        signal.addEventListener('abort', end);
        if (heedsNotices) this.#wake = end;
      });
    }
    await new Promise((resolve) => setImmediate(resolve));
    return !signal.aborted;
  }
}
