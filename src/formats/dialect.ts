import { DefinitionError } from '../base/errors.js';

/** The characters of a TOML-like or INI-like format, and which part of a file to read. */
export interface Dialect {
  /** The one character that starts a comment after a value. By default `#` and `;` both do. */
  readonly comment?: string;
  /** Two characters: `'()'`. */
  readonly arrayBounds?: string;
  readonly arrayDelimiter?: string;
  /** Writes a flat list without brackets, wherever that reads back: `ports = 80, 443`. */
  readonly bareArrays?: boolean;
  readonly valueSeparator?: string;
  /** Two characters: the quote that processes escapes, then the literal one. */
  readonly quotes?: string;
  readonly parentSeparator?: string;
  /** Keys under more sections than this are skipped, with a warning. */
  readonly maxLayers?: number;
  /** Reads only this section, as if it were the top level. */
  readonly section?: string;
  /** Reads only this one, counting from 0, of the sections of that name. */
  readonly index?: number;
}

export interface TomlDialect extends Dialect {
  /** Takes valid TOML in UTF-8 only. */
  readonly strict?: boolean;
}

export type Family = 'toml' | 'ini' | 'json';

/** A dialect with every choice made; characters are held as their codes. */
export interface Syntax {
  readonly family: Family;
  /** The characters that start a comment after white space. */
  readonly comments: string;
  readonly open: number;
  readonly close: number;
  readonly delimiter: number;
  readonly bareArrays: boolean;
  readonly separator: number;
  /** `key: value` is read as well as `key = value`. */
  readonly colonToo: boolean;
  readonly stringQuote: number;
  readonly literalQuote: number;
  readonly parentSeparator: number;
  /** By character code: whether the scanner must look twice at it. */
  readonly special: Uint8Array;
}

const LENGTHS = {
  comment: 1,
  arrayBounds: 2,
  arrayDelimiter: 1,
  valueSeparator: 1,
  quotes: 2,
  parentSeparator: 1,
} as const;

function checkDialect(dialect: TomlDialect): void {
  for (const [name, length] of Object.entries(LENGTHS)) {
    const characters = dialect[name as keyof typeof LENGTHS];
    if (characters === undefined || (name === 'arrayBounds' && characters === '')) continue;
    if (characters.length !== length || /[^\t -~]|[a-z\d]/i.test(characters)) {
      const amount = length === 1 ? 'one character' : 'two characters';
      throw new DefinitionError(`dialect: ${name} must be ${amount} of ASCII punctuation or space`);
    }
  }
  if (dialect.bareArrays && dialect.strict) {
    throw new DefinitionError('dialect: bareArrays is not valid TOML, so it cannot be strict');
  }
  if (dialect.index !== undefined && dialect.section === undefined) {
    throw new DefinitionError('dialect: index needs a section to count');
  }
}

export function toSyntax(family: Family, dialect: Dialect = {}): Syntax {
  checkDialect(dialect);
  const {
    arrayDelimiter = ',',
    valueSeparator = '=',
    quotes = `"'`,
    parentSeparator = '.',
  } = dialect;
  const bounds = dialect.arrayBounds?.trim() || '[]';
  const structure = bounds + arrayDelimiter + valueSeparator + quotes + parentSeparator;
  const usual = family === 'json' ? '' : family === 'ini' ? ';#' : '#;';
  const comments =
    dialect.comment ?? [...usual].filter((mark) => !structure.includes(mark)).join('');
  const special = new Uint8Array(128);
  for (const character of `${structure}${comments}\n\t :,}]\``)
    special[character.charCodeAt(0)] = 1;
  return {
    family,
    comments,
    open: bounds.charCodeAt(0),
    close: bounds.charCodeAt(1),
    delimiter: arrayDelimiter.charCodeAt(0),
    bareArrays: !!dialect.bareArrays,
    separator: valueSeparator.charCodeAt(0),
    colonToo: family === 'ini' && dialect.valueSeparator === undefined && !structure.includes(':'),
    stringQuote: quotes.charCodeAt(0),
    literalQuote: quotes.charCodeAt(1),
    parentSeparator: parentSeparator.charCodeAt(0),
    special,
  };
}
