import { tooManyEntries, WEIGHT } from '../../base/budget.js';
import type { Syntax } from '../dialect.js';

const TAB = 9;
export const NEWLINE = 10;
const SPACE = 32;
export const HASH = 35;
export const COMMA = 44;
export const SLASH = 47;
export const COLON = 58;
const SEMICOLON = 59;
export const EQUALS = 61;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const BACKTICK = 96;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
const NO_BREAK_SPACE = 160;

export interface Position {
  readonly start: number;
  readonly line: number;
  readonly column: number;
}

/** Its message never quotes the text, which may be a secret. */
export class ScanError extends Error {
  readonly code: 'syntax' | 'limit';
  readonly position: Position;
  /** The lines after this one can still be trusted. */
  readonly local: boolean;

  constructor(
    message: string,
    position: Position,
    local: boolean,
    code: ScanError['code'] = 'syntax',
  ) {
    super(message);
    this.code = code;
    this.position = position;
    this.local = local;
  }
}

export function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === NO_BREAK_SPACE;
}

/** A position in a text whose lines all end in `\n`. */
export class Cursor {
  readonly text: string;
  readonly syntax: Syntax;
  readonly maxDepth: number;
  readonly maxEntries: number;
  /** The weight of what has been read. */
  entries = 0;
  at = 0;
  line = 1;
  lineStart = 0;
  depth = 0;
  /** Whether `//` and `/*` start comments. */
  slashComments: boolean;
  /** How many quoted strings have been read. */
  strings = 0;
  /** Where a text was read in a way that its author may not have meant, by offset. */
  readonly doubts = new Map<number, { position: Position; message: string }>();

  constructor(text: string, syntax: Syntax, maxDepth: number, maxEntries = Infinity) {
    this.text = text;
    this.syntax = syntax;
    this.maxDepth = maxDepth;
    this.maxEntries = maxEntries;
    this.slashComments = syntax.family === 'json';
  }

  /** The end of the text reads as one more line end. */
  code(): number {
    return this.at < this.text.length ? this.text.charCodeAt(this.at) : NEWLINE;
  }

  atEnd(): boolean {
    return this.at >= this.text.length;
  }

  position(): Position {
    return { start: this.at, line: this.line, column: this.at - this.lineStart + 1 };
  }

  moveTo({ start, line, column }: Position): void {
    this.at = start;
    this.line = line;
    this.lineStart = start - column + 1;
  }

  /** Moves forward, counting the lines on the way. */
  advanceTo(offset: number): void {
    for (; this.at < offset; this.at++) {
      if (this.text.charCodeAt(this.at) !== NEWLINE) continue;
      this.line++;
      this.lineStart = this.at + 1;
    }
  }

  lineEnd(): number {
    const end = this.text.indexOf('\n', this.at);
    return end < 0 ? this.text.length : end;
  }

  /** Skips spaces and tabs, and gives the code after them. */
  skipBlank(): number {
    let code = this.code();
    while (isBlank(code)) {
      this.at++;
      code = this.code();
    }
    return code;
  }

  isComment(code: number): boolean {
    return (
      code < 128 &&
      this.syntax.special[code] === 1 &&
      this.syntax.comments.includes(String.fromCharCode(code))
    );
  }

  isQuote(code: number): boolean {
    const { stringQuote, literalQuote, family } = this.syntax;
    return (
      code === stringQuote || (family !== 'json' && (code === literalQuote || code === BACKTICK))
    );
  }

  /** Skips blanks, line ends and comments; `#` and `;` always start one where a line starts. */
  skipVoid(atLineStart = false): number {
    for (;;) {
      const code = this.skipBlank();
      if (code === NEWLINE) {
        if (this.atEnd()) return code;
        this.line++;
        this.lineStart = ++this.at;
      } else if (this.isComment(code) || (atLineStart && (code === HASH || code === SEMICOLON))) {
        this.at = this.lineEnd();
      } else if (code !== SLASH || !this.skipJsonComment()) return code;
    }
  }

  private skipJsonComment(): boolean {
    const second = this.slashComments ? this.text[this.at + 1] : undefined;
    if (second === '/') this.at = this.lineEnd();
    else if (second === '*') {
      const end = this.text.indexOf('*/', this.at + 2);
      if (end < 0) this.fail('this comment is never closed: add */ at its end');
      this.advanceTo(end + 2);
    } else return false;
    return true;
  }

  /** Whether only a comment, or nothing, is left on the line. */
  atStatementEnd(): boolean {
    const code = this.skipBlank();
    return code === NEWLINE || this.isComment(code);
  }

  fail(message: string, position = this.position(), local = false): never {
    throw new ScanError(this.strayMarkup(position) ?? message, position, local);
  }

  /** Names what was pasted in from another kind of text, where that is why reading stopped. */
  private strayMarkup({ start, column }: Position): string | undefined {
    if (column <= 4 && this.text.startsWith('```', start - column + 1))
      return 'this line is a Markdown code fence: remove it';
    if (this.syntax.family === 'json' && this.text[start] === '#')
      return 'a comment in JSON starts with //, not with #';
    return undefined;
  }

  checkDepth(more: number): void {
    if (this.depth + more <= this.maxDepth) return;
    throw new ScanError(
      `nested more than ${this.maxDepth} levels deep`,
      this.position(),
      false,
      'limit',
    );
  }

  count(weight: number): void {
    if ((this.entries += weight) > this.maxEntries)
      throw new ScanError(tooManyEntries(this.maxEntries), this.position(), false, 'limit');
  }

  /** Counts a key, with the tables that its dots imply and the path that each of them holds. */
  countKey({ length }: readonly string[]): void {
    this.count(length + this.depth * WEIGHT.level);
  }

  doubt(position: Position, message: string): void {
    this.count(1);
    this.doubts.set(position.start, { position, message });
  }
}
