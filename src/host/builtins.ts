export { fs, path } from './system.js';

export function platform(): string {
  return globalThis.process?.platform ?? '';
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

/** Whether Deno refused for want of a permission. */
export function isNotGranted(error: unknown): boolean {
  return (error as Error | undefined)?.name === 'NotCapable';
}

/** Retries while a non-blocking descriptor, as standard input and output can be, is not ready. */
export function whenReady<T>(operation: () => T): T {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
