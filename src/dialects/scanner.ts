import { LongText } from '../base/long-text.js';
import { endOfLine } from '../formats/editing/lines.js';
import type { Header, KeyedLine, Statement } from './statement.js';

const MOST_PROBLEMS = 20;

/** How the owner finds statements. A rule starts at `scanner.at` and moves it past what it reads. */
export interface Grammar {
  readonly blanks: string;
  /** What starts a comment line. The first is the one to write. */
  readonly comments: string;
  /** Tried at a `[`. Gives nothing if that starts a key. */
  readonly readHeader?: (scanner: Scanner) => Header | undefined;
  /** Gives nothing for a line that the owner skips. */
  readonly readAssignment: (scanner: Scanner) => KeyedLine | undefined;
}

/** What is wrong at an offset. It never quotes the text, which may be a secret. */
export class Problem {
  constructor(
    readonly message: string,
    readonly at: number,
    readonly code: 'syntax' | 'count' | 'limit' = 'syntax',
  ) {}
}

/** Whether the text from `start` to `end` ends in a backslash that no other one escapes. */
export function endsInEscape(text: string, start = 0, end = text.length): boolean {
  let at = end;
  while (at > start && text[at - 1] === '\\') at--;
  return (end - at) % 2 === 1;
}

/** A place in a text, and the steps that the owners' rules share. */
export class Scanner {
  at = 0;
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  constructor(
    readonly text: string,
    private readonly grammar: Grammar,
  ) {}

  isBlank(at: number): boolean {
    return at < this.text.length && this.grammar.blanks.includes(this.text[at]!);
  }

  isComment(at: number): boolean {
    return at < this.text.length && this.grammar.comments.includes(this.text[at]!);
  }

  endsLine(at: number): boolean {
    return at >= this.text.length || this.text[at] === '\n';
  }

  endOfLine(at: number): number {
    return endOfLine(this.text, at);
  }

  skipBlanks(from: number): number {
    let at = from;
    while (this.isBlank(at)) at++;
    return at;
  }

  /** Where the text from `start` to `end` ends without its trailing blanks. */
  trimmedEnd(start: number, end: number): number {
    let at = end;
    while (at > start && this.isBlank(at - 1)) at--;
    return at;
  }

  /** Where the match of a sticky pattern ends; `from` if there is none. */
  skip(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.text) ? pattern.lastIndex : from;
  }

  /** Tells of text that the owner passes over, or reads as its author cannot have meant. */
  warn(message: string, at: number): undefined {
    const { length } = this.warnings;
    const more = length === MOST_PROBLEMS ? ' (further lines get no warning)' : '';
    if (length <= MOST_PROBLEMS) this.warnings.push(new Problem(message + more, at));
    return undefined;
  }

  /**
   * Reads the line that starts here and those that backslashes join to it as one text. `glue`
   * takes the place of each backslash, and `resume` says where the text goes on in the next line.
   */
  joined(
    glue: string,
    resume: (lineStart: number) => number,
    read: (line: Scanner) => KeyedLine | undefined,
  ): KeyedLine | undefined {
    const { text, at: first } = this;
    const pieces = new LongText();
    const after = (end: number): number => resume(Math.min(end + 1, text.length));
    for (let source = first; ; source = after(this.at)) {
      const end = (this.at = this.endOfLine(source));
      if (!endsInEscape(text, source, end)) {
        pieces.add(text.slice(source, end));
        break;
      }
      pieces.add(text.slice(source, end - 1) + glue);
    }
    const line = pieces.toString();
    const sourceOf = (at: number): number => {
      for (let [source, left] = [first, at]; ;) {
        const end = this.endOfLine(source);
        const length = end - 1 - source + glue.length;
        if (end === this.at || left < length) return source + left;
        [source, left] = [after(end), left - length];
      }
    };
    const inner = new Scanner(line, this.grammar);
    inner.warn = (message, at) => this.warn(message, sourceOf(at));
    try {
      const found = read(inner);
      if (!found) return undefined;
      const start = sourceOf(found.start);
      const valueStart = sourceOf(found.valueStart);
      const keyEnd = found.keyEnd > found.start ? sourceOf(found.keyEnd - 1) + 1 : start;
      const end = found.end > found.valueStart ? sourceOf(found.end - 1) + 1 : valueStart;
      return { ...found, start, keyEnd, valueStart, end, lineEnd: this.at };
    } catch (error) {
      throw error instanceof Problem ? new Problem(error.message, sourceOf(error.at)) : error;
    }
  }

  /** Runs `action`, and keeps the `Problem` that it throws. */
  attempt(action: () => void): Problem | undefined {
    try {
      return void action();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.errors.push(error);
      return error;
    }
  }

  /** Gives each statement to `take`, which may throw a `Problem` too. */
  scan(take: (statement: Statement) => void): void {
    const { text, grammar, errors } = this;
    const nul = text.indexOf('\0');
    if (nul >= 0)
      return void errors.push(
        new Problem('a NUL character has no place in a text file: remove it', nul),
      );
    // Below a broken header, nobody knows which section a key is in.
    let isLost = false;
    while (this.at < text.length && errors.length < MOST_PROBLEMS) {
      const start = (this.at = this.skipBlanks(this.at));
      if (this.endsLine(start) || this.isComment(start)) {
        this.at = this.endOfLine(start) + 1;
        continue;
      }
      const mayBeHeader = text[start] === '[' && grammar.readHeader !== undefined;
      const problem = this.attempt(() => {
        const header = mayBeHeader ? grammar.readHeader(this) : undefined;
        const statement = header ?? grammar.readAssignment(this);
        if (header) isLost = false;
        if (statement && !isLost) take(statement);
      });
      if (!problem) continue;
      if (problem.code === 'limit') return;
      isLost ||= mayBeHeader;
      this.at = this.endOfLine(Math.max(this.at, problem.at));
    }
  }
}
