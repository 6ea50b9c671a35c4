'use late';

import { messageOf } from '../../base/errors.js';
import { unescape } from '../../base/escapes.js';
import type { Origin } from '../../base/origin.js';
import type { SourceContext } from '../../base/source.js';

// A drive, a share, `.\`, `~\` or `%NAME%\`, and later a lone backslash that spells a control character.
const WINDOWS_PATH = /(?:^|[\s;=])(?:[A-Za-z]:|\\|\.\.?|~|%\w+%)\\(?![nt](?:\s|$))/;
const CONTROL_ESCAPE = /(?<!\\)(?:\\\\)*\\[btnfre0]/;

/** The offset of the quote that closes the one at `start`, or -1. */
function closingQuote(line: string, start: number): number {
  const quote = line[start];
  for (let at = start + 1; at < line.length; at++) {
    if (line[at] === quote) return at;
    if (line[at] === '\\' && quote === '"') at++;
  }
  return -1;
}

/** Splits one command-line string at white space outside quotes. It stops once past `limit` words. */
export function splitCommandLine(
  line: string,
  limit: number,
  { report, warn }: Pick<SourceContext, 'report' | 'warn'>,
): string[] {
  const words: string[] = [];
  const about = (at: number, problem: string): { message: string; origin: Origin } => ({
    message: `the quoted text at character ${at + 1} of the command line ${problem}`,
    origin: { source: 'argv', name: 'the command line' },
  });
  const fail = (at: number, problem: string): void =>
    report({ code: 'syntax', ...about(at, problem) });
  let isDoubted = false;
  const piece = /(\s*)([^\s"'`]+|[^]?)/y;
  for (
    let match = piece.exec(line);
    match?.[2] && words.length <= limit;
    match = piece.exec(line)
  ) {
    let text = match[2];
    if (/^["'`]/.test(text)) {
      const start = piece.lastIndex - 1;
      const end = closingQuote(line, start);
      if (end < 0) {
        fail(start, `is not closed: add ${text} at its end`);
        break;
      }
      piece.lastIndex = end + 1;
      const body = line.slice(start + 1, end);
      try {
        const escapes = text === '"';
        text = escapes ? unescape(body) : body;
        if (escapes && !isDoubted && WINDOWS_PATH.test(body) && CONTROL_ESCAPE.test(body)) {
          isDoubted = true;
          const problem =
            'looks like a Windows path, but its backslashes are read as escapes: use single quotes, or write a control character as \\u0009 if that is meant';
          warn({ code: 'ambiguous', ...about(start, problem) });
        }
      } catch (error) {
        fail(start, messageOf(error));
      }
    }
    if (match[1] || words.length === 0) words.push(text);
    else words[words.length - 1] += text;
  }
  return words;
}
