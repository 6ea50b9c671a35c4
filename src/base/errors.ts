import type { Origin } from './origin.js';
import { plural, printable } from './text.js';

const EXIT_CODES = {
  file: 103,
  conversion: 104,
  validation: 105,
  required: 106,
  needs: 107,
  excludes: 108,
  extras: 109,
  notConfigurable: 110,
  limit: 110,
  syntax: 111,
  count: 114,
  help: 0,
  version: 0,
  explain: 0,
  print: 0,
} as const;

export type IssueCode = keyof typeof EXIT_CODES;

export interface Issue {
  readonly code: IssueCode;
  readonly message: string;
  /** The setting, by its keys: `db.poolSize`. */
  readonly path?: string;
  readonly origin?: Origin;
}

export interface Warning extends Omit<Issue, 'code'> {
  readonly code: IssueCode | 'deprecated' | 'retired' | 'encoding' | 'ambiguous' | 'source';
}

/** One line: the place, unless the message already names it, then the message. */
export function issueLine({ origin, message }: Warning): string {
  if (origin?.line === undefined) return message;
  const column = origin.column === undefined ? '' : `:${origin.column}`;
  return `${printable(origin.name)}:${origin.line}${column}  ${message}`;
}

const MAX_TOLD = 50;

/** The text of the first of many, and a line that counts the rest. */
export function firstOf<T>(
  all: readonly T[],
  noun: string,
  tell: (one: T, index: number) => string,
): string[] {
  const told = all.slice(0, MAX_TOLD).map(tell);
  const rest = all.length - told.length;
  return rest > 0 ? [...told, `and ${plural(rest, `more ${noun}`)}`] : told;
}

// Each module format holds its own copy of these classes, so `instanceof`
// goes by a shared symbol.
const BRAND = Symbol.for('optlayer.error');

function isBranded(value: unknown, brand: string): boolean {
  return typeof value === 'object' && value !== null && Reflect.get(value, BRAND) === brand;
}

/** Everything wrong with the input, or a request for text such as the help. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';
  readonly issues: readonly Issue[];
  readonly warnings: readonly Warning[];
  readonly exitCode: number;

  constructor(issues: readonly Issue[], message?: string, warnings: readonly Warning[] = []) {
    super(message ?? firstOf(issues, 'problem', issueLine).join('\n'));
    this.issues = issues;
    this.warnings = warnings;
    this.exitCode = (issues[0] && EXIT_CODES[issues[0].code]) ?? 1;
    Object.defineProperty(this, BRAND, { value: this.name });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === ConfigError
      ? isBranded(value, 'ConfigError')
      : super[Symbol.hasInstance](value);
  }
}

/** A mistake of the program's author, not of its user. */
export class DefinitionError extends Error {
  override readonly name = 'DefinitionError';

  constructor(message: string) {
    super(message);
    Object.defineProperty(this, BRAND, { value: this.name });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === DefinitionError
      ? isBranded(value, 'DefinitionError')
      : super[Symbol.hasInstance](value);
  }
}

/** Thrown by an option's `each` to refuse a value; the parse then fails with a `validation` issue. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';

  constructor(message: string) {
    super(message);
    Object.defineProperty(this, BRAND, { value: this.name });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === ValidationError
      ? isBranded(value, 'ValidationError')
      : super[Symbol.hasInstance](value);
  }
}

// Node heads an uncaught error with its class's name, which a minifier shortens.
Object.defineProperty(ConfigError, 'name', { value: 'ConfigError' });
Object.defineProperty(DefinitionError, 'name', { value: 'DefinitionError' });
Object.defineProperty(ValidationError, 'name', { value: 'ValidationError' });

export function configError(code: IssueCode, message: string, origin?: Origin): ConfigError {
  return new ConfigError([{ code, message: printable(message), ...(origin && { origin }) }]);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Why a text is no value, worded to follow it: "is not a number". It never quotes the text. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  /** Advice derived from the text, so it is left out for a secret. */
  readonly hint: string;

  constructor(message: string, hint = '') {
    // It is always caught, and a trace would be most of the cost of a bad value.
    const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
    if (limit !== undefined) Reflect.set(Error, 'stackTraceLimit', 0);
    super(message);
    if (limit !== undefined) Reflect.set(Error, 'stackTraceLimit', limit);
    this.hint = hint;
  }
}

export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && error.name === 'Refusal';
}
