import { maxEntries, tooManyEntries } from '../base/budget.js';
import type { Limits } from '../base/read-context.js';
import {
  DOUBLE_SEPARATOR,
  DOUBLE_SEPARATOR_DOUBT,
  TYPOGRAPHIC_DOUBT,
  TYPOGRAPHIC_QUOTES,
} from '../base/slips.js';
import type { Dialect } from './dialect.js';
import type { KeyedLine, Header } from './statement.js';
import { Problem, Scanner } from './scanner.js';

/** The outline is held beside the items, so each part of a name counts as this many entries. */
const NAME_WEIGHT = 2;

/** The lines that give one key of a section. */
export interface Key {
  /** As the owner reads it. */
  readonly path: string[];
  /** Those that count, in order. */
  lines: KeyedLine[];
  /** Those whose place a later one has taken. */
  readonly shadowed: KeyedLine[];
}

export interface Section {
  /** Absent above the first header. */
  readonly header: Header | undefined;
  readonly path: string[];
  readonly assignments: KeyedLine[];
  /** By `idOf` their paths. Headers that continue one section share them. */
  readonly keys: Map<string, Key>;
}

/** A file as its owner understands it. */
export interface Outline {
  /** The first is what stands above the first header. */
  readonly sections: Section[];
  readonly keyOf: Map<KeyedLine, Key>;
  /** The keys that every other section has too, unless it has its own. */
  readonly shared: Map<string, Key> | undefined;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** No part can hold a NUL but one of Java's, by an escape. */
export function idOf(path: readonly string[]): string {
  return path.length === 1 ? path[0]! : path.join('\0');
}

/** Whether a line makes those before it void. */
export function clears(dialect: Dialect, { key, value }: KeyedLine): boolean {
  return value === '' && dialect.repeats(key.at(-1)!) === 'resets';
}

class Outliner {
  readonly sections: Section[] = [
    { header: undefined, path: [], assignments: [], keys: new Map() },
  ];
  readonly keyOf = new Map<KeyedLine, Key>();
  readonly byPath = new Map<string, Section>();
  private entries = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly scanner: Scanner,
    private readonly limits: Limits,
  ) {}

  header(header: Header): void {
    const { path, start } = header;
    this.count(path.length, path.length, start);
    const earlier = this.byPath.get(idOf(path));
    const reopening = earlier && this.dialect.reopening?.(path);
    const keys = reopening === 'continues' ? earlier!.keys : new Map<string, Key>();
    const section = { header, path, assignments: [], keys };
    this.sections.push(section);
    this.byPath.set(idOf(path), section);
    if (reopening === 'refused')
      throw new Problem('this section is there already: put the two together', start, 'count');
    if (reopening === 'doubtful')
      this.scanner.warn(
        'this section is there already, and both are read, but parse_ini_file drops the first: put the two together',
        start,
      );
  }

  assignment(line: KeyedLine): void {
    const { dialect } = this;
    const section = this.sections.at(-1)!;
    if (!section.header && dialect.outsideSections) {
      const cure = `write a header such as [${dialect.topSection}] above it`;
      if (dialect.outsideSections === 'refused')
        throw new Problem(`this key is in no section: ${cure}`, line.start);
      return this.scanner.warn(`this key is in no section, so it is ignored: ${cure}`, line.start);
    }
    this.count(line.key.length, section.path.length + line.key.length - 1, line.start);
    this.doubt(line);
    const path = dialect.lowersKeys ? line.key.map((part) => part.toLowerCase()) : line.key;
    let key = section.keys.get(idOf(path));
    if (key) this.repeat(key, line);
    else section.keys.set(idOf(path), (key = { path, lines: [line], shadowed: [] }));
    section.assignments.push(line);
    this.keyOf.set(line, key);
  }

  count(names: number, depth: number, at: number): void {
    if (depth > this.limits.depth)
      throw new Problem(`nested more than ${this.limits.depth} levels deep`, at, 'limit');
    const most = maxEntries(this.limits);
    if ((this.entries += names * NAME_WEIGHT) > most)
      throw new Problem(tooManyEntries(most), at, 'limit');
  }

  private doubt({ value = '', quote, keyEnd, valueStart }: KeyedLine): void {
    const { scanner } = this;
    if (scanner.text[valueStart] === '\xa0')
      scanner.warn('this no-break space is part of the value: remove it', valueStart);
    else if (DOUBLE_SEPARATOR.test(scanner.text.slice(keyEnd, valueStart + 2)))
      scanner.warn(DOUBLE_SEPARATOR_DOUBT, valueStart);
    else if (this.dialect.hasQuotes && !quote && TYPOGRAPHIC_QUOTES.test(value))
      scanner.warn(TYPOGRAPHIC_DOUBT, valueStart);
  }

  private repeat(key: Key, line: KeyedLine): void {
    const repeats = this.dialect.repeats(key.path.at(-1)!);
    if (repeats === 'refused')
      throw new Problem('this key is in its section already: keep one', line.start, 'count');
    const areElements = line.subscript === 'element' && key.lines[0]!.subscript === 'element';
    if ((repeats === 'replaces' && !areElements) || clears(this.dialect, line)) {
      for (const earlier of key.lines) key.shadowed.push(earlier);
      key.lines = [];
    }
    key.lines.push(line);
  }
}

export function outlineOf(dialect: Dialect, text: string, limits: Limits): Outline {
  const scanner = new Scanner(text, dialect);
  const outliner = new Outliner(dialect, scanner, limits);
  scanner.scan((statement) =>
    statement.kind === 'header' ? outliner.header(statement) : outliner.assignment(statement),
  );
  const { sections, keyOf, byPath } = outliner;
  const { errors, warnings } = scanner;
  const top = dialect.inherits ? byPath.get(dialect.topSection!) : undefined;
  if (top && errors.length === 0)
    scanner.attempt(() => outliner.count(top.keys.size * (byPath.size - 1), 0, top.header!.start));
  return { sections, keyOf, shared: top?.keys, errors, warnings };
}
