'use late';

import type { Problem } from '../report/report.js';

/** Tells which values of a parse are good enough for the program's own rules to be given them. */
export class Soundness {
  /** Each path that has a problem, and each path that leads to one. */
  private readonly spoilt = new Set<string>();
  /** A source could not be read, so any value may be missing. */
  private readonly isBlind: boolean;

  constructor(errors: readonly Problem[]) {
    this.isBlind = errors.some(
      ({ code, path }) => path === undefined && ['file', 'syntax', 'limit'].includes(code),
    );
    for (const { code, path } of errors) {
      if (path === undefined || ['needs', 'excludes', 'extras'].includes(code)) continue;
      for (let end = path.length; end > 0; end = path.lastIndexOf('.', end - 1))
        this.spoilt.add(path.slice(0, end));
    }
  }

  isSound(path: string): boolean {
    return !this.isBlind && !this.spoilt.has(path);
  }
}
