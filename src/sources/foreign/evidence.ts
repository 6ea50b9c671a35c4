import type { Issue, Warning } from '../../base/errors.js';
import { type ConfigItem, isMarker, OPEN } from '../../base/item.js';
import type { OptionInfo } from '../../base/source.js';
import { fold, normalizeLineEnds, withoutBom } from '../../base/text.js';

// Enough to tell what a file is, and few enough to keep.
const MAX_LINES = 100_000;

/** What one format made of a text. */
export interface Attempt {
  readonly items: ConfigItem[];
  readonly issues: readonly Issue[];
  readonly warnings: readonly (Warning | string)[];
}

/** A key that starts its line, with that line. */
export interface KeyLine {
  readonly item: ConfigItem;
  readonly text: string;
  readonly number: number;
  readonly indent: number;
}

/** A text as the scanner read it, beside the names that the app has. */
export class Evidence {
  readonly lines: readonly string[];
  readonly keyLines: KeyLine[] = [];
  private readonly options = new Set<string>();
  private readonly sections = new Set<string>();

  constructor(
    readonly name: string,
    text: string,
    readonly attempt: Attempt,
    options: readonly OptionInfo[],
  ) {
    this.lines = normalizeLineEnds(withoutBom(text)).split('\n', MAX_LINES);
    for (const { name: key, variable = key, parents } of options) {
      this.options.add(fold(key)).add(fold(variable));
      for (const parent of parents) this.sections.add(fold(parent));
    }
    let last = 0;
    for (const item of attempt.items) {
      const { line: number = 0, column } = item.origin;
      if (number <= last || isMarker(item)) continue;
      last = number;
      const line = this.lines[number - 1] ?? '';
      const indent = line.search(/\S/);
      if ((item.keyColumn ?? column) === indent + 1)
        this.keyLines.push({ item, text: line, number, indent });
    }
  }

  get hasHeader(): boolean {
    return this.attempt.items.some((item) => isMarker(item) && item.name === OPEN && !item.inline);
  }

  /** Whether a dotted key leads to or into an option, under `parents`. */
  isOption(key: string, parents: readonly string[] = []): boolean {
    return [...parents, ...key.split('.')].some((part) => this.options.has(fold(part)));
  }

  isSection(key: string): boolean {
    return this.sections.has(fold(key));
  }

  /** Whether an item gives some option a value. A line that is no `key = value` does not. */
  sets({ name, parents, bare }: ConfigItem): boolean {
    return (bare ? [name] : [...parents, name]).some((key) => this.options.has(fold(key)));
  }
}
