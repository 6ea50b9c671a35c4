// Where PHP's normal scanner, which reads php.ini, differs from the raw one that is followed here.
import type { ConfigItem } from '../../base/item.js';
import type { KeyedLine } from '../statement.js';
import { translateNumber } from '../numbers.js';

export const KEYWORD = /^(?:true|false|on|off|yes|no|none|null)$/i;
export const NOTHING = /^(?:none|null)$/i;
const AMONG_WORDS = /(?:^|[ \t])(?:true|false|on|off|yes|no|none|null)(?:[ \t]|$)/i;
const OPERAND = /[A-Z_][A-Z\d_]*|-?\d+/g;
const FLAT_EXPRESSION = /^[~!]*E(?:[&|^][~!]*E)*$/;
const LONGEST_EXPRESSION = 1000;

/** Whether it is constants and numbers, with well-formed operators between them. */
export function isExpression(text: string): boolean {
  if (text.length > LONGEST_EXPRESSION) return false;
  let shape = text.replace(OPERAND, 'E').replace(/[ \t]/g, '');
  for (let before = ''; shape !== before;) {
    before = shape;
    shape = shape.replace(/\(([^()]*)\)/, (all, inner: string) =>
      FLAT_EXPRESSION.test(inner) ? 'E' : all,
    );
  }
  return FLAT_EXPRESSION.test(shape);
}

const differs = (cause: string, cure: string): string =>
  `this value is read as it stands, but PHP's normal scanner ${cause}: ${cure}`;

const JOINS = differs(
  'drops the quotes inside it and joins the pieces',
  'write it as one piece, in the other kind of quotes if it holds some',
);

/** Why PHP would not read a value as it stands, constants and variables apart. */
export function doubtAbout(value: string, quote: string | undefined): string | undefined {
  if (quote === "'") return undefined;
  if (quote) {
    if (/\\["\\$]/.test(value))
      return differs(
        'drops a backslash before " \\ or $',
        'write the text that is meant in single quotes',
      );
    return value.includes('"') ? JOINS : undefined;
  }
  if (/["']/.test(value)) return JOINS;
  const text = value.replace(/\$\{[^${}]*\}/g, 'E');
  if (/[=&|^~!()]/.test(text) && !isExpression(text))
    return differs('refuses or computes one with = & | ^ ~ ! ( or )', 'put it in quotes');
  return AMONG_WORDS.test(text) && !KEYWORD.test(text)
    ? differs('refuses a word such as on or no beside others', 'put it in quotes')
    : undefined;
}

function translateQuoted(text: string, type: string): string {
  if (type === 'bool' && NOTHING.test(text)) return 'false';
  // Whether a leading zero makes an integer octal is up to the program, so that stays in doubt.
  return type.endsWith('int') && /^[-+]?\d+$/.test(text) ? text : translateNumber(text, type);
}

const translateUnquoted: ConfigItem['translate'] = (text, type, warn) => {
  if ((type === 'string' || type === 'path') && NOTHING.test(text))
    warn(`is read as text, but is empty to PHP's normal scanner: put it in quotes, or write ""`);
  return translateQuoted(text, type);
};

export function translator({ quote, subscript }: KeyedLine): ConfigItem['translate'] {
  // One item holds all the lines of `key[]`, each with quotes of its own.
  return quote || subscript === 'element' ? translateQuoted : translateUnquoted;
}
