import { ConfigError } from '../base/errors.js';
import { DEFAULT_LIMITS, type ReadContext } from '../base/format.js';
import { type ConfigItem, isMarker } from '../base/item.js';
import { normalizeLineEnds, withoutBom } from '../base/text.js';
import { toSyntax } from '../formats/dialect.js';
import { ItemBuilder, type Notation } from '../formats/items.js';
import { notationOf } from '../formats/notation.js';
import { Cursor } from '../formats/scanner/cursor.js';
import { Converter } from './convert.js';
import { MAX_DEPTH } from './limits.js';
import type { YamlTable } from './nodes.js';
import { parseDocument } from './parse.js';
import { isNumber } from './scalars.js';
import { SourceText } from './source-text.js';

// `a, b` is two elements to a list here as in any other file.
const { split } = notationOf(new Cursor('', toSyntax('toml', {}), 0));

export function sourceOf(text: string, name: string, context: ReadContext): SourceText {
  return new SourceText(text, { source: context.source ?? 'file', name });
}

export function readTree(source: SourceText, { limits = DEFAULT_LIMITS }: ReadContext): YamlTable {
  const depth = Math.min(limits.depth, MAX_DEPTH);
  return new Converter(source, { ...limits, depth }).document(parseDocument(source, depth));
}

export function notationFor(source: SourceText, { takesNull }: ReadContext): Notation {
  const refuseNull = ({ start }: { start: number }): never =>
    source.fail('a config cannot hold null in this list: remove the empty element', start);
  return { isNested: true, split, refuseNull: takesNull ? undefined : refuseNull };
}

export function readYaml(text: string, name: string, context: ReadContext = {}): ConfigItem[] {
  const source = sourceOf(normalizeLineEnds(withoutBom(text)), name, context);
  try {
    const builder = new ItemBuilder(notationFor(source, context), source.file.source, name);
    builder.document(readTree(source, context));
    for (const doubt of source.doubts.values()) context.warn?.(doubt);
    return builder.items.map((item) => (isMarker(item) ? item : { ...item, isNumber }));
  } catch (error) {
    if (!context.report || !(error instanceof ConfigError)) throw error;
    for (const issue of error.issues) context.report(issue);
    return [];
  }
}
