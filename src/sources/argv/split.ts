'use late';

import { type Issue, messageOf } from '../../base/errors.js';
import { unescape } from '../../base/escapes.js';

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
  report: (issue: Issue) => void,
): string[] {
  const words: string[] = [];
  const fail = (at: number, problem: string): void => {
    const message = `the quoted text at character ${at + 1} of the command line ${problem}`;
    report({
      code: 'syntax',
      message,
      origin: { source: 'argv', name: 'the command line' },
    });
  };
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
        text = text === '"' ? unescape(body) : body;
      } catch (error) {
        fail(start, messageOf(error));
      }
    }
    if (match[1] || words.length === 0) words.push(text);
    else words[words.length - 1] += text;
  }
  return words;
}
