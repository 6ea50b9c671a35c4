import type { EditContext } from '../../base/change.js';
import { DEFAULT_LIMITS } from '../../base/read-context.js';
import { type ConfigItem, isMarker, OPEN } from '../../base/item.js';
import { fold } from '../../base/text.js';
import type { ScannedFormat } from '../formats.js';
import type { ItemSpans } from '../items.js';
import { readItems } from '../read.js';
import { COLON, Cursor, OPEN_BRACE, ScanError } from '../scanner/cursor.js';
import type { Entry, TableNode, ValueNode } from '../scanner/nodes.js';
import { type Header, scanLines, scanValue } from '../scanner/statements.js';
import { sectionPath, selectItems } from '../select.js';

/** The lines under one header, or above the first. */
export interface Body {
  readonly kind: 'body';
  readonly header: Header | undefined;
  readonly entries: Entry[];
  /** The last body that is inside this one, or itself. */
  last?: Body;
  /** Its header stood before, in the same element. */
  isRepeated?: boolean;
}

/** What entries stand in. */
export type Home = Body | TableNode;

/** Where an item is written. */
export interface WrittenItem {
  /** With a dialect's `section` still among its parents. */
  readonly item: ConfigItem;
  /** Absent for a header. */
  readonly entry: Entry | undefined;
  /** What a `++` opens. */
  readonly opens: Home | undefined;
}

interface Branch {
  readonly inner: Map<string, Branch>;
  body?: Body;
  last?: Body;
}

/** The statements of a text that the scanner reads, and which of them gave each item. */
export class Outline {
  readonly bodies: Body[] = [];
  /** Every entry, those in inline tables too, with what it stands in. */
  readonly homes = new Map<Entry, Home>();
  readonly root: Home;
  /** Of all items of the text, selected or not. */
  readonly all: readonly WrittenItem[];
  /** By the indexes of `EditContext.items`. */
  readonly places: (WrittenItem | undefined)[] = [];
  /** The dialect's `section`, as the file spells it. */
  section: readonly string[];
  /** The table that is the section, or the nearest around it. */
  top: WrittenItem | undefined;
  readonly #headers: Branch = { inner: new Map() };
  readonly #entryAt = new Map<number, Entry>();
  readonly #openedAt = new Map<number, Home>();

  constructor(
    readonly text: string,
    private readonly format: ScannedFormat,
    private readonly context: EditContext,
  ) {
    const { syntax, dialect } = format;
    this.root = this.#scanObject() ?? this.#scanBodies();
    const spans: ItemSpans = new Map();
    const quiet = { ...context, warn: undefined };
    const items = readItems(syntax, {}, text, context.name, quiet, spans);
    const places = new Map<ConfigItem, WrittenItem>();
    for (const [item, { statement, table }] of spans) {
      const entry = statement.kind === 'entry' ? this.#entryAt.get(statement.start) : undefined;
      const opens = isMarker(item) ? this.#openedAt.get((table ?? statement).start) : undefined;
      places.set(item, { item, entry, opens });
    }
    this.all = [...places.values()];
    this.section = sectionPath(dialect);
    this.top = this.#aroundSection();
    const select = (item: ConfigItem, inside: ConfigItem): void => {
      this.section = item.parents.slice(0, this.section.length);
      if (inside.parents.length > 0 || !isMarker(item)) this.places.push(places.get(item));
      else if (item.name === OPEN) this.top = places.get(item);
    };
    selectItems(items, dialect, context.name, () => {}, select);
  }

  cursorAt(offset: number): Cursor {
    const { depth } = this.context.limits ?? DEFAULT_LIMITS;
    const cursor = new Cursor(this.text, this.format.syntax, depth + 1);
    cursor.at = offset;
    return cursor;
  }

  /** The last body whose header starts with `path`. */
  lastUnder(path: readonly string[]): Body | undefined {
    const step = (at: Branch | undefined, key: string): Branch | undefined =>
      at?.inner.get(fold(key));
    return path.reduce(step, this.#headers)?.last;
  }

  #aroundSection(): WrittenItem | undefined {
    const wanted = this.section.map(fold);
    let found: WrittenItem | undefined;
    for (const place of wanted.length > 1 ? this.all : []) {
      const { parents } = place.item;
      const isAround =
        parents.length < wanted.length && parents.every((key, at) => fold(key) === wanted[at]);
      if (place.opens && isAround && parents.length >= (found?.item.parents.length ?? 0))
        found = place;
    }
    return found;
  }

  /** JSON, or the dialect that reads it flat. */
  #scanObject(): TableNode | undefined {
    const cursor = this.cursorAt(0);
    if (cursor.syntax.separator !== COLON || cursor.skipVoid() !== OPEN_BRACE) return undefined;
    cursor.depth = -1;
    try {
      const object = scanValue(cursor);
      this.#enter(object);
      return object.kind === 'table' ? object : undefined;
    } catch (error) {
      if (error instanceof ScanError) return undefined;
      throw error;
    }
  }

  #scanBodies(): Body {
    const { bodies } = this;
    bodies.push({ kind: 'body', header: undefined, entries: [] });
    scanLines(this.cursorAt(0), {
      header: (header) => this.#begin({ kind: 'body', header, entries: [] }, header),
      entry: (entry) => {
        bodies.at(-1)!.entries.push(entry);
        this.#file(entry, bodies.at(-1)!);
      },
      error: () => {},
    });
    return bodies[0]!;
  }

  #begin(body: Body, { key, start }: Header): void {
    this.bodies.push(body);
    this.#openedAt.set(start, body);
    let at = this.#headers;
    for (const [depth, part] of key.map(fold).entries()) {
      const isOwn = depth === key.length - 1;
      body.isRepeated = !!at.inner.get(part)?.body;
      // A header that stands again starts another element, with tables of its own.
      if (isOwn || !at.inner.has(part))
        at.inner.set(part, { inner: new Map(), ...(isOwn && { body }) });
      at = at.inner.get(part)!;
      at.last = body;
      if (at.body) at.body.last = body;
    }
  }

  #file(entry: Entry, home: Home): void {
    this.homes.set(entry, home);
    this.#entryAt.set(entry.start, entry);
    if (entry.value) this.#enter(entry.value);
  }

  #enter(value: ValueNode): void {
    if (value.kind === 'array') for (const element of value.elements ?? []) this.#enter(element);
    if (value.kind !== 'table') return;
    this.#openedAt.set(value.start, value);
    for (const member of value.entries) this.#file(member, value);
  }
}
