import {
  type Alias,
  isAlias,
  isMap,
  isScalar,
  type ParsedNode,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import type { Limits } from '../base/read-context.js';
import type { Input } from '../base/item.js';
import type { Position } from '../formats/scanner/cursor.js';
import { fold } from '../base/text.js';
import { makesMixed } from '../formats/scanner/nodes.js';
import { MAX_ALIASED_VALUES, MAX_CHARACTERS, raised, tooDeep } from './limits.js';
import { foreignLine, TEXT_AFTER_VALUE } from './messages.js';
import type {
  CollectionStyle,
  Merge,
  ScalarStyle,
  YamlArray,
  YamlEntry,
  YamlNode,
  YamlScalar,
  YamlTable,
} from './nodes.js';
import {
  isMergeKey,
  listWarningOf,
  meaningOf,
  NULL_VALUE,
  TAG_PREFIX,
  UNKNOWN_TAG,
} from './scalars.js';
import { type ParsedPair, rootExtent, type Extent, extentsOf } from './extents.js';
import type { SourceText } from './source-text.js';

const SCALAR_STYLES: Record<Scalar.Type, ScalarStyle> = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_LITERAL: 'block',
  BLOCK_FOLDED: 'block',
};

/** How much a node holds once its aliases are written out. */
interface Size {
  values: number;
  characters: number;
}

interface Anchored extends Size {
  readonly node: YamlNode;
  /** Its levels of nesting. */
  readonly height: number;
}

type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

function styleOf({ flow, srcToken }: Collection): CollectionStyle {
  return !flow ? 'block' : srcToken ? 'flow' : 'pair';
}

/** Turns the package's nodes into the scanner's. They keep nothing of the package's alive. */
export class Converter {
  /** An anchor has no value while its own node is being read. */
  private readonly anchors = new Map<string, Anchored | undefined>();
  /** The anchors without a value that no alias has used, by name. */
  private readonly idle = new Map<string, number>();
  private readonly total: Size = { values: 0, characters: 0 };
  private readonly repeated: Size = { values: 0, characters: 0 };
  // The document's own mapping is no level of nesting.
  private depth = -1;
  private deepest = -1;

  constructor(
    private readonly source: SourceText,
    private readonly limits: Limits,
  ) {}

  document(root: ParsedNode | null): YamlTable {
    const { source } = this;
    const node = this.value(root, rootExtent(source.text, root));
    for (const at of this.idle.values())
      source.doubt('& starts an anchor, so this sets nothing: put the value in quotes', at);
    if (node.kind === 'table') return node;
    if (node.kind === 'scalar' && node.isNull)
      return { ...node, kind: 'table', style: 'block', entries: [] };
    const found = node.kind === 'array' ? 'a list' : 'a lone value';
    return source.fail(
      foreignLine(source.text, node.start) ??
        `a config cannot hold ${found} at its top: write "key: value", with a space after the colon`,
      node.start,
    );
  }

  private value(parsed: ParsedNode | null, extent: Extent): YamlNode {
    if (isAlias(parsed)) return this.alias(parsed, extent);
    if (!parsed?.anchor) return this.content(parsed, extent);
    const { anchor } = parsed;
    const { total, depth, deepest } = this;
    const { values, characters } = total;
    this.anchors.set(anchor, undefined);
    this.deepest = depth;
    const node = this.content(parsed, extent);
    // An anchor of the same name inside it is the later one.
    if (!this.anchors.get(anchor)) {
      this.anchors.set(anchor, {
        node,
        values: total.values - values,
        characters: total.characters - characters,
        height: this.deepest - depth,
      });
    }
    this.deepest = Math.max(deepest, this.deepest);
    if (extent.start === extent.end && !extent.tag)
      this.idle.set(anchor, extent.mark - anchor.length - 1);
    return node;
  }

  private content(parsed: Exclude<ParsedNode, Alias.Parsed> | null, extent: Extent): YamlNode {
    this.total.values++;
    if (!parsed || isScalar(parsed)) return this.scalar(parsed, extent);
    const tag = TAG_PREFIX + (isMap(parsed) ? 'map' : 'seq');
    if (parsed.tag && parsed.tag !== tag)
      this.source.fail(UNKNOWN_TAG, extent.tag?.offset ?? extent.start);
    this.reach(++this.depth, extent.start);
    const node = isMap(parsed) ? this.table(parsed, extent) : this.array(parsed, extent);
    this.depth--;
    return node;
  }

  private reach(depth: number, at: number): void {
    if (depth > this.limits.depth) this.source.fail(tooDeep(this.limits.depth), at, 'limit');
    this.deepest = Math.max(this.deepest, depth);
  }

  private span({ start, end }: Extent): Position & { end: number } {
    const { line, column } = this.source.position(start);
    return { start, end, line, column };
  }

  private alias({ source: name }: Alias.Parsed, extent: Extent): YamlNode {
    const target =
      this.anchors.get(name) ??
      this.source.fail(
        this.anchors.has(name)
          ? 'a config cannot hold a value that contains itself: remove this alias'
          : 'no anchor above has the name of this alias: add one, or quote text that starts with *',
        extent.start,
      );
    this.idle.delete(name);
    this.reach(this.depth + target.height, extent.start);
    this.total.values += target.values;
    this.total.characters += target.characters;
    this.repeat(target, extent.start);
    const { node } = target;
    const quoting = node.style === 'single' && !node.isNull && { literal: true };
    return {
      ...node,
      ...this.span(extent),
      ...quoting,
      extent,
      alias: { name, target: node.extent },
    };
  }

  private repeat({ values, characters }: Size, at: number): void {
    const check = (count: number, limit: number, noun: string): void => {
      if (count <= limit) return;
      const most = `${limit.toLocaleString('en-US')} ${noun}`;
      this.source.fail(`aliases and << can repeat ${most} at most: use fewer`, at, 'limit');
    };
    check((this.repeated.values += values), raised(MAX_ALIASED_VALUES, this.limits), 'values');
    const limit = Math.min(this.limits.bytes, raised(MAX_CHARACTERS, this.limits));
    check((this.repeated.characters += characters), limit, 'characters');
  }

  private scalar(parsed: Scalar.Parsed | null, extent: Extent): YamlScalar {
    const meaning = parsed ? meaningOf(this.source, parsed, extent) : NULL_VALUE;
    const { input, quoted, isNull } = meaning;
    const { start, end, line, column } = this.span(extent);
    const style = SCALAR_STYLES[parsed?.type ?? 'PLAIN'];
    this.total.characters += input.length;
    const warning = parsed && listWarningOf(this.source, parsed);
    if (warning) this.source.listWarnings.set(`${line}:${column}`, warning);
    return { kind: 'scalar', input, quoted, isNull, start, end, line, column, style, extent };
  }

  /** Without brackets, a collection ends with its last member. */
  private fitted(parsed: Collection, extent: Extent, last: Extent | undefined): Extent {
    return styleOf(parsed) === 'flow' || !last ? extent : { ...extent, end: last.end };
  }

  /** `[::]` is an address, as `[::1]` is, and no list of one key without a value. */
  private openAddress({ start, end }: Extent, inner: Extent | undefined): YamlScalar | undefined {
    const { text } = this.source;
    if (!inner || end - start > 41 || !/^\[[\da-f:]*::\]$/i.test(text.slice(start, end)))
      return undefined;
    const extent = { ...inner, mark: start + 1, start: start + 1, end: end - 1 };
    return {
      ...this.scalar(null, extent),
      input: text.slice(extent.start, extent.end),
      isNull: undefined,
    };
  }

  private array(parsed: YAMLSeq.Parsed, given: Extent): YamlArray {
    const extents = extentsOf(this.source.text, parsed);
    const address = this.openAddress(given, extents[0]);
    const elements = address
      ? [address]
      : parsed.items.map((item, index) => this.value(item, extents[index]!));
    const input: Input[] = [];
    for (const element of elements) if (element.kind !== 'table') input.push(element.input);
    const extent = this.fitted(parsed, given, elements.at(-1)?.extent);
    const { start, end, line, column } = this.span(extent);
    const [isMixed, style] = [elements.some(makesMixed), styleOf(parsed)];
    return { kind: 'array', input, elements, isMixed, start, end, line, column, style, extent };
  }

  private table(parsed: YAMLMap.Parsed, given: Extent): YamlTable {
    const extents = extentsOf(this.source.text, parsed);
    const columnOf = ({ from }: Extent): number => this.source.position(from).column;
    const own = new Map<string, YamlEntry>();
    let merge: Merge | undefined;
    let mergedAt = 0;
    let last: Extent | undefined;
    for (const [index, pair] of parsed.items.entries()) {
      const extent = extents[index]!;
      // The package takes the second colon of `a: [b]: c` for that of an empty key.
      if (!parsed.flow && columnOf(extent) !== columnOf(extents[0]!))
        this.source.fail(TEXT_AFTER_VALUE, extent.from);
      if (isScalar(pair.key) && isMergeKey(pair.key)) {
        if (merge) this.refuseRepeat(extent, 'write <<: [*first, *second]');
        merge = this.merge(pair, extent);
        mergedAt = own.size;
        last = merge.value.extent;
      } else {
        const entry = this.entry(pair, extent);
        const earlier = own.get(entry.key[0]);
        if (earlier) this.refuseRepeat(extent, `remove this one, or that on line ${earlier.line}`);
        own.set(entry.key[0], entry);
        last = entry.value.extent;
      }
    }
    let entries = [...own.values()];
    if (merge) {
      const merged = [...merge.entries.values()].filter(({ key }) => !own.has(key[0]));
      this.doubtSpellings(entries, merged);
      entries = entries.slice(0, mergedAt).concat(merged, entries.slice(mergedAt));
    }
    const extent = this.fitted(parsed, given, last);
    const { start, end, line, column } = this.span(extent);
    return {
      kind: 'table',
      entries,
      merge,
      start,
      end,
      line,
      column,
      style: styleOf(parsed),
      extent,
    };
  }

  private refuseRepeat({ from }: Extent, cure: string): never {
    return this.source.fail(`a config cannot hold a duplicate key: ${cure}`, from, 'count');
  }

  private key(parsed: ParsedNode, extent: Extent): string {
    if (isScalar(parsed) && !parsed.tag && !parsed.anchor) return parsed.source;
    const [start, end] = parsed.range;
    const node = this.value(parsed, { ...extent, mark: start, start, end, tag: undefined });
    if (node.kind === 'scalar' && typeof node.input === 'string')
      return isScalar(parsed) ? parsed.source : node.input;
    return this.source.fail(
      'a config cannot hold a key that is a list, a mapping or bytes: quote text that starts with { or [',
      start,
    );
  }

  private entry(pair: ParsedPair, extent: Extent): YamlEntry {
    const key = this.key(pair.key, extent);
    const { start, line, column } = this.source.position(pair.key.range[0]);
    this.total.characters += key.length;
    if (extent.lacksColon) {
      const cure = key.includes(':')
        ? 'add a space after the colon'
        : 'add a colon, or quote text that holds a comma or braces';
      this.source.doubt(`this is a key without a value: ${cure}`, start);
    }
    let value = this.value(pair.value, extent);
    // The key is to a mapping on the lines below it what a header is to a section.
    if (value.kind === 'table' && value.line > line) value = { ...value, start, line, column };
    return { kind: 'entry', key: [key], value, start, end: value.end, line, column };
  }

  /** An option takes both spellings of its key, where YAML lets only the same one override. */
  private doubtSpellings(own: readonly YamlEntry[], merged: readonly YamlEntry[]): void {
    const keys = new Set(merged.map(({ key }) => fold(key[0])));
    for (const { start } of own.filter(({ key }) => keys.has(fold(key[0]))))
      this.source.doubt(
        'this key does not override the one that << brings, which is spelled another way: spell them alike, or write the keys out if both are meant',
        start,
      );
  }

  private merge(pair: ParsedPair, extent: Extent): Merge {
    // Merged keys lie at the level of the mapping that takes them.
    const levels = isAlias(pair.value) || isMap(pair.value) ? 1 : 2;
    this.depth -= levels;
    const value = this.value(pair.value, extent);
    this.depth += levels;
    const entries = new Map<string, YamlEntry>();
    for (const table of value.kind === 'array' ? value.elements : [value]) {
      if (table.kind !== 'table')
        return this.source.fail(
          '<< takes a mapping, or a list of them: write <<: *name',
          extent.from,
        );
      if (!value.alias && !table.alias)
        this.repeat({ values: table.entries.length, characters: 0 }, extent.from);
      for (const entry of table.entries)
        if (!entries.has(entry.key[0])) entries.set(entry.key[0], entry);
    }
    return { value, entries };
  }
}
