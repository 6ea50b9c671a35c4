import { messageOf } from '../base/errors.js';
import { pauseAfter } from '../watch/backoff.js';

const LONGEST_PAUSE_MS = 2000;
/** Pauses start long: the client tries several members for one request, and bars each for seconds after a few failures. */
const SKIPPED_PAUSES = 3;
/** A member that is silent for this part of the timeout is not waited for alone. */
const PATIENCE = 1 / 8;
/** Answers that asking again would not change. */
const FINAL =
  /permission denied|authentication failed|user name is empty|larger than max|client was already closed/i;

/**
 * Repeats a request until it is answered, or `timeout` milliseconds have passed. The client picks
 * a member for each try, so this gets past one that is gone or hangs, and past an election.
 */
export function askUntil<Answer>(
  timeout: number,
  request: (deadline: number) => Promise<Answer>,
  signal?: AbortSignal,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const deadline = Date.now() + timeout;
    let next: NodeJS.Timeout | undefined;
    let isOver = false;
    let failures = 0;
    let cause = '';
    const finish = (settle: () => void): void => {
      isOver = true;
      clearTimeout(next);
      clearTimeout(limit);
      signal?.removeEventListener('abort', giveUp);
      settle();
    };
    const giveUp = (): void =>
      finish(() => reject(new Error(`no answer within ${timeout} ms${cause}`)));
    const tryIn = (milliseconds: number): void => {
      clearTimeout(next);
      if (!isOver) next = setTimeout(attempt, milliseconds);
    };
    const attempt = async (): Promise<void> => {
      tryIn(timeout * PATIENCE);
      try {
        const answer = await request(deadline);
        finish(() => resolve(answer));
      } catch (error) {
        const message = messageOf(error);
        if (FINAL.test(message)) return finish(() => reject(error));
        // Only gRPC's status is kept: the rest differs with each try, and would be told each time.
        const status = /\b\d+ ([A-Z_]{5,}):/.exec(message)?.[1];
        if (status && status !== 'DEADLINE_EXCEEDED') cause = ` (${status})`;
        tryIn(pauseAfter(++failures + SKIPPED_PAUSES, Math.min(LONGEST_PAUSE_MS, timeout / 4)));
      }
    };
    const limit = setTimeout(giveUp, timeout);
    signal?.addEventListener('abort', giveUp);
    if (signal?.aborted) giveUp();
    else void attempt();
  });
}
