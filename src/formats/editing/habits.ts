import { isTomlScalar } from '../scanner/bare.js';
import type { Entry, ValueNode } from '../scanner/nodes.js';
import type { ScannedFormat } from '../formats.js';
import { writeSeparator } from '../write-value.js';
import { indentAt } from './lines.js';
import type { Outline } from './outline.js';
import { commonest, indentStepOf, separatorOf } from './style.js';

/** How a file writes what it could write in several ways. */
export interface Habits {
  /** It is INI, whatever it is read as, so TOML's brackets and quotes would be foreign to it. */
  readonly isIni: boolean;
  /** What text starts with: a quote, or nothing. */
  readonly quote: string;
  readonly quotesKeys: boolean;
  readonly separator: string;
  readonly bareLists: boolean;
  /** An element of a list of sections is `[[name]]`, not one more `[name]`. */
  readonly doubleBrackets: boolean;
  /** A word for true or false. */
  readonly boolean: string | undefined;
  /** Of the keys under a header. */
  readonly indent: string;
  /** What a level of JSON adds to the indentation; absent if the file is one line. */
  readonly step: string | undefined;
}

/** The quote that a text starts with, or nothing for a bare word; `undefined` for other values. */
export function quoteOf(text: string, node: ValueNode | undefined): string | undefined {
  if (node?.kind !== 'scalar' || typeof node.input !== 'string') return undefined;
  if (node.quoted) return text[node.start];
  return node.isNull || isTomlScalar(node.input) ? undefined : '';
}

/** What stands between an entry's key and its value. */
export function separatorIn(text: string, { start, value }: Entry): string | undefined {
  if (!value || value.end === value.start) return undefined;
  const head = text.slice(start, value.start);
  const mark = head.trimEnd();
  const key = /[\w"'`\]]$/.test(mark) ? mark : mark.slice(0, -1).trimEnd();
  return head.includes('/*') ? undefined : head.slice(key.length);
}

export function habitsOf(outline: Outline, { syntax, dialect }: ScannedFormat): Habits {
  const { text, bodies, root } = outline;
  const entries = [...outline.homes.keys()];
  const values = entries.map(({ value }) => value);
  const usual = String.fromCharCode(syntax.stringQuote);
  const quotes = values.map((value) => quoteOf(text, value));
  const quote = commonest(quotes) ?? (syntax.family === 'ini' ? '' : usual);
  const isIni = syntax.family === 'ini' || (syntax.family === 'toml' && quote === '');
  const hasArrays = values.some(
    (value) =>
      value?.kind === 'array' &&
      !value.elements?.length &&
      text.charCodeAt(value.start) === syntax.open,
  );
  const words = values.map((value) =>
    value?.kind === 'scalar' && !value.quoted
      ? /^(?:true|false|yes|no|on|off)$/i.exec(value.input as string)?.[0]
      : undefined,
  );
  const headed = bodies.slice(1);
  const isOneLine = root.kind === 'table' && root.entries[0]?.line === root.line;
  return {
    isIni,
    quote: dialect.strict && quote === '' ? usual : quote,
    quotesKeys: root.kind === 'table' && root.entries.every(({ start }) => text[start] === usual),
    separator: separatorOf(
      entries.flatMap((entry) => separatorIn(text, entry) ?? []),
      writeSeparator(syntax),
    ),
    bareLists: syntax.bareArrays || (isIni && !hasArrays && dialect.arrayBounds === undefined),
    doubleBrackets: !isIni || headed.some(({ header }) => header!.element),
    boolean: commonest(words),
    indent:
      commonest(headed.map(({ entries: [first] }) => first && indentAt(text, first.start))) ?? '',
    step: syntax.family === 'json' && !isOneLine ? indentStepOf(text) : undefined,
  };
}
