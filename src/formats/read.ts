import { maxEntries, WEIGHT } from '../base/budget.js';
import { ConfigError, type Issue } from '../base/errors.js';
import { DEFAULT_LIMITS, type Limits, type ReadContext } from '../base/read-context.js';
import type { ConfigItem } from '../base/item.js';
import { countIn, normalizeLineEnds, withoutBom } from '../base/text.js';
import type { Syntax, TomlDialect } from './dialect.js';
import { ItemBuilder, type ItemSpans } from './items.js';
import { notationOf } from './notation.js';
import { Cursor, OPEN_BRACE, ScanError } from './scanner/cursor.js';
import { scanLines, scanValue } from './scanner/statements.js';
import { sectionPath, selectItems } from './select.js';
import { findTomlViolation } from './strict.js';

function scanJson(cursor: Cursor, builder: ItemBuilder): void {
  const first = cursor.skipVoid();
  if (cursor.atEnd()) cursor.fail('the file is empty: write {} for no settings');
  if (first !== OPEN_BRACE) cursor.fail('a JSON config file is one object: start it with {');
  // The outer braces are no level of nesting.
  cursor.depth = -1;
  const object = scanValue(cursor);
  if (object.kind === 'table') builder.document(object);
}

function scan(cursor: Cursor, builder: ItemBuilder, strict = false): Issue[] {
  const issues: Issue[] = [];
  const error = ({ code, message, position }: ScanError): void => {
    issues.push({ code, message, origin: builder.origin(position) });
  };
  try {
    const nul = cursor.text.indexOf('\0');
    if (nul >= 0) {
      cursor.advanceTo(nul);
      cursor.fail('a NUL character has no place in a text file: remove it');
    }
    // smol-toml, which judges a strict file, holds a piece for each escape.
    if (strict) cursor.count(countIn(cursor.text, '\\') * WEIGHT.element);
    if (cursor.syntax.family === 'json') scanJson(cursor, builder);
    else
      scanLines(cursor, {
        header: (header) => builder.header(header),
        entry: (entry) => builder.entry(entry),
        error,
      });
  } catch (thrown) {
    if (!(thrown instanceof ScanError)) throw thrown;
    error(thrown);
  }
  builder.closeSections();
  return issues;
}

/** Reads TOML, INI, JSON or a dialect. The offsets in `spans` count each line end as one. */
export function readItems(
  syntax: Syntax,
  dialect: TomlDialect,
  text: string,
  name: string,
  context: ReadContext = {},
  spans?: ItemSpans,
): ConfigItem[] {
  const { source = 'file', limits = DEFAULT_LIMITS, warn = () => {}, report } = context;
  const cursor = new Cursor(
    normalizeLineEnds(withoutBom(text)),
    syntax,
    limits.depth,
    maxEntries(limits),
  );
  const builder = new ItemBuilder(
    notationOf(cursor, context.takesNull, dialect.section ? sectionPath(dialect) : []),
    source,
    name,
  );
  builder.spans = spans;
  const issues = scan(cursor, builder, dialect.strict);
  if (dialect.strict && issues.length === 0) {
    const violation = findTomlViolation(text, builder.items, { source, name });
    if (violation) issues.push(violation);
  }
  if (issues.length > 0 && !report) throw new ConfigError(issues);
  for (const issue of issues) report?.(issue);
  if (cursor.entries > cursor.maxEntries) return [];
  for (const { position, message } of cursor.doubts.values()) {
    warn({ code: 'ambiguous', message, origin: builder.origin(position) });
  }
  if (!dialect.section && dialect.maxLayers === undefined) return builder.items;
  const keepSpan =
    spans &&
    ((from: ConfigItem, to: ConfigItem) =>
      void (spans.has(from) && spans.set(to, spans.get(from)!)));
  return selectItems(builder.items, dialect, name, warn, keepSpan);
}

/** Reads one array or table, such as a variable holds, as items for the key `name`. */
export function readValueItems(
  syntax: Syntax,
  text: string,
  parents: string[],
  name: string,
  limits: Limits,
  takesNull = false,
): ConfigItem[] {
  const cursor = new Cursor(normalizeLineEnds(text), syntax, limits.depth, maxEntries(limits));
  const builder = new ItemBuilder(notationOf(cursor, takesNull), '', '');
  const value = scanValue(cursor);
  builder.value(parents, name, value, { ...value, kind: 'entry', key: [name], value });
  const [doubt] = cursor.doubts.values();
  if (doubt)
    builder.items[0] = { ...builder.items[0]!, listWarning: `may be misread, as ${doubt.message}` };
  return builder.items;
}
