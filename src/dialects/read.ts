import { ConfigError, type Issue } from '../base/errors.js';
import { DEFAULT_LIMITS, type ReadContext } from '../base/read-context.js';
import type { ConfigItem, Origin } from '../base/item.js';
import { normalizeLineEnds, withoutBom } from '../base/text.js';
import { toSyntax } from '../formats/dialect.js';
import { ItemBuilder } from '../formats/items.js';
import { Cursor, type Position } from '../formats/scanner/cursor.js';
import type { Dialect } from './dialect.js';
import type { KeyedLine } from './statement.js';
import { type Key, type Outline, outlineOf, type Section } from './outline.js';
import { whole } from './rules.js';

/** What an item was made of. A header has no lines, and what is inherited has no source. */
export interface ItemSource {
  readonly section: Section;
  readonly lines: readonly KeyedLine[];
}

/** Finds lines and columns, for offsets that do not go back. */
function placesIn(text: string): (offset: number) => Position {
  const cursor = new Cursor(text, toSyntax('ini', {}), 0);
  return (offset) => {
    cursor.advanceTo(offset);
    return cursor.position();
  };
}

/** Turns an outline into items. */
export class Emitter {
  /** By the index of each item. */
  readonly sources = new Map<number, ItemSource>();
  private readonly builder: ItemBuilder;
  private readonly places = new Map<KeyedLine, { key: Position; value: Position }>();
  private readonly headers = new Map<Section, Position>();

  constructor(
    private readonly dialect: Dialect,
    private readonly outline: Outline,
    text: string,
    { source, name }: Origin,
  ) {
    this.builder = new ItemBuilder({ isNested: false, split: whole }, source, name);
    const placeOf = placesIn(text);
    for (const section of outline.sections) {
      if (section.header) this.headers.set(section, placeOf(section.header.start));
      for (const line of section.assignments) {
        const key = placeOf(line.start);
        this.places.set(line, {
          key,
          value: line.value === undefined ? key : placeOf(line.valueStart),
        });
      }
    }
  }

  emit(): ConfigItem[] {
    for (const section of this.outline.sections) this.section(section);
    this.builder.closeSections();
    return this.builder.items;
  }

  private section(section: Section): void {
    const { builder, sources } = this;
    const { header, path, keys } = section;
    const { keyOf, shared } = this.outline;
    if (header) {
      const position = this.headers.get(section)!;
      builder.header({ kind: 'header', key: path, element: false, ...position, end: header.end });
      sources.set(builder.items.length - 1, { section, lines: [] });
    }
    for (const line of section.assignments) {
      const key = keyOf.get(line)!;
      const first = key.lines[0]!;
      const isArray = first.subscript === 'element';
      if (line.start < first.start || (isArray && line !== first)) continue;
      sources.set(builder.items.length, { section, lines: isArray ? key.lines : [line] });
      builder.items.push(isArray ? this.array(section, key) : this.value(section, key, line));
    }
    if (!header || !shared || keys === shared) return;
    for (const [id, key] of shared) {
      if (!keys.has(id))
        builder.items.push({ ...this.value(section, key, key.lines[0]!), inherited: true });
    }
  }

  private value({ path }: Section, key: Key, line: KeyedLine): ConfigItem {
    const { dialect } = this;
    const { value, quote } = line;
    const name = key.path.at(-1)!;
    const repeats = dialect.repeats(name);
    const places = this.places.get(line)!;
    const isBare = value === undefined;
    // Among the values of a repeated key, an empty one is an element.
    const isElement = value === '' && repeats === 'appends' && key.lines.length > 1;
    return {
      parents: key.path.length === 1 ? path : path.concat(key.path.slice(0, -1)),
      name,
      inputs: [value ?? 'true'],
      origin: this.builder.origin(places.value),
      split: quote || isBare || isElement ? undefined : dialect.splitter(name),
      bare: isBare || undefined,
      length: line.end - places.value.start,
      keyColumn: !isBare && places.key.line === places.value.line ? places.key.column : undefined,
      overrides: repeats !== 'refused' || undefined,
      binaryUnits: dialect.binaryUnits,
      translate: dialect.translator?.(line),
      listWarning: dialect.listWarning?.(line),
    };
  }

  /** The lines of `key[]` make one array. */
  private array(section: Section, key: Key): ConfigItem {
    const { lines } = key;
    const elements = lines.map((line) => ({
      ...this.places.get(line)!.value,
      length: line.end - line.valueStart,
      quoted: !!line.quote,
    }));
    return {
      ...this.value(section, key, lines[0]!),
      inputs: [lines.map(({ value }) => value!)],
      split: undefined,
      listWarning: undefined,
      locate: (index) => elements[index],
    };
  }
}

export function readDialect(
  dialect: Dialect,
  written: string,
  name: string,
  { source = 'file', limits = DEFAULT_LIMITS, warn, report }: ReadContext = {},
): ConfigItem[] {
  const text = normalizeLineEnds(withoutBom(written));
  const outline = outlineOf(dialect, text, limits);
  const placed = (problems: Outline['errors']): Issue[] => {
    const placeOf = placesIn(text);
    return problems.map(({ code, message, at }) => {
      const { line, column } = placeOf(at);
      return { code, message, origin: { source, name, line, column } };
    });
  };
  const issues = placed(outline.errors);
  if (issues.length > 0 && !report) throw new ConfigError(issues);
  for (const issue of issues) report?.(issue);
  for (const warning of placed(outline.warnings)) warn?.(warning);
  if (issues.some(({ code }) => code === 'limit')) return [];
  return new Emitter(dialect, outline, text, { source, name }).emit();
}
