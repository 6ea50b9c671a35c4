import { callEach, callsOf } from '../app/callbacks.js';
import type { Conclusion } from '../app/conclude.js';
import type { Session } from '../app/session.js';
import { failure } from '../output/problems.js';

/**
 * Ends a reload as a start is ended, and throws if its settings are refused. The callbacks'
 * promises are awaited, since one that rejected unheard would end the process.
 */
export async function approve(
  { tree, report, onSuccess }: Session,
  { root, settings }: Conclusion,
  isNew: boolean,
): Promise<void> {
  // Values that are in force have passed the callbacks, which may have effects.
  if (isNew && report.errors.length === 0) {
    const results: unknown[] = [];
    try {
      callEach(root, report, results);
    } finally {
      await Promise.all(results);
    }
  }
  if (report.errors.length > 0) throw failure(tree, report);
  for (const call of isNew ? callsOf('onComplete', root, settings) : []) await call();
  for (const call of onSuccess) await call();
}
