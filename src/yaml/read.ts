import { ConfigError } from '../base/errors.js';
import { DEFAULT_LIMITS, type ReadContext } from '../base/read-context.js';
import { type ConfigItem, type Input, isMarker } from '../base/item.js';
import { normalizeLineEnds, withoutBom } from '../base/text.js';
import { toSyntax } from '../formats/dialect.js';
import { ItemBuilder, type Notation } from '../formats/items.js';
import { notationOf } from '../formats/notation.js';
import { isTomlScalar } from '../formats/scanner/bare.js';
import { Cursor } from '../formats/scanner/cursor.js';
import type { ArrayNode } from '../formats/scanner/nodes.js';
import { Converter } from './convert.js';
import { MAX_DEPTH } from './limits.js';
import type { YamlTable } from './nodes.js';
import { parseDocument } from './parse.js';
import { isNumber } from './scalars.js';
import { SourceText } from './source-text.js';

const { split: splitAsToml } = notationOf(new Cursor('', toSyntax('toml', {}), 0));

/** `a, b` is two elements to a list, and `a b` one: a last comma keeps blanks from dividing. */
function split(text: string): readonly Input[] {
  if (!text.includes(',')) return [text];
  return splitAsToml(text.endsWith(',') ? text : `${text},`);
}

export function sourceOf(text: string, name: string, context: ReadContext): SourceText {
  return new SourceText(text, { source: context.source ?? 'file', name });
}

export function readTree(source: SourceText, { limits = DEFAULT_LIMITS }: ReadContext): YamlTable {
  const own = { ...limits, depth: Math.min(limits.depth, MAX_DEPTH) };
  return new Converter(source, own).document(parseDocument(source, own));
}

export function notationFor(source: SourceText, { takesNull }: ReadContext): Notation {
  const refuseNull = ({ start }: { start: number }): never =>
    source.fail('a config cannot hold null in this list: remove the empty element', start);
  const asWord = ({ input, start, end }: ArrayNode): string | undefined => {
    const [only] = input;
    if (input.length !== 1 || typeof only !== 'string' || isTomlScalar(only)) return undefined;
    const written = source.text.slice(start, end);
    return written === `[${only}]` ? written : undefined;
  };
  return { isNested: true, split, asWord, refuseNull: takesNull ? undefined : refuseNull };
}

export function readYaml(text: string, name: string, context: ReadContext = {}): ConfigItem[] {
  const source = sourceOf(normalizeLineEnds(withoutBom(text)), name, context);
  try {
    const builder = new ItemBuilder(notationFor(source, context), source.file.source, name);
    builder.document(readTree(source, context));
    for (const doubt of source.doubts.values()) context.warn?.(doubt);
    return builder.items.map((item) => {
      if (isMarker(item)) return item;
      const listWarning = source.listWarnings.get(`${item.origin.line}:${item.origin.column}`);
      return { ...item, isNumber, ...(listWarning && { listWarning }) };
    });
  } catch (error) {
    if (!context.report || !(error instanceof ConfigError)) throw error;
    for (const issue of error.issues) context.report(issue);
    return [];
  }
}
