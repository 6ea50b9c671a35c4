const FIRST_PAUSE_MS = 100;

/** Milliseconds to wait after so many failures in a row. Chance keeps a fleet from asking in step. */
export function pauseAfter(failures: number, longest: number): number {
  return Math.min(FIRST_PAUSE_MS * 2 ** (failures - 1), longest) * (1 - Math.random() / 2);
}
