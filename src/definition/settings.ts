import type { Warning } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import type { Origin } from '../base/item.js';
import type { FileLookup } from '../base/source.js';

/** One use of a command. */
export interface CommandUse {
  readonly name: string;
  readonly values: object;
  readonly commands: readonly CommandUse[];
}

export interface WriteOptions {
  /** Also writes what was not set; `active` leaves unused commands out. */
  readonly defaults?: boolean | 'active';
  /** Writes defaults as comments. */
  readonly commentDefaults?: boolean;
  readonly descriptions?: boolean;
  readonly format?: FormatChoice;
  /** A section to put everything under: `tool.serve`. */
  readonly prefix?: string;
  /** Writes the values of secret options. */
  readonly secrets?: boolean;
  /** The address of a JSON Schema, for a `#:schema` line. */
  readonly schema?: string;
}

export interface ExplainOptions {
  /** Shows the values of secret options. */
  readonly secrets?: boolean;
}

export interface ExplainedValue {
  readonly path: string;
  /** For display: `***` for a secret, `undefined` when unset. */
  readonly value: string | undefined;
  readonly origin: Origin | undefined;
  /** What lower layers said, highest first. */
  readonly overrode: readonly { readonly value: string; readonly origin: Origin }[];
  /** Lower layers that are part of the value, as with maps and `merge: 'append'`. */
  readonly merged: readonly { readonly value: string; readonly origin: Origin }[];
}

export interface Explanation {
  readonly values: readonly ExplainedValue[];
  /** Every file that was looked for, in order. */
  readonly files: readonly FileLookup[];
}

/** The result of a parse. It and its values are frozen. */
export interface Settings<Values = object, Use = CommandUse, Path extends string = string> {
  readonly values: Values;
  /** The commands that were used, in order. */
  readonly commands: Use[];
  readonly command: Use | undefined;
  /** Captured extras, as typed. */
  readonly remaining: string[];
  readonly warnings: Warning[];
  /** The paths of the options on the command line, one a use, as typed. */
  readonly order: string[];
  /** `undefined` for an option with neither a value nor a default. */
  origin(path: Path): Origin | undefined;
  /**
   * How often the winning layer gave an option, or how often a command was used: by its path or any
   * of its command-line names. Without either, the sum of all.
   */
  count(name?: Path | (string & {})): number;
  /** The texts that the value was made from. */
  raw(path: Path): string[];
  /** A table of every value, its origin and what it overrode. */
  explain(options?: ExplainOptions): string;
  /** What `explain` shows, as data. */
  explanation(options?: ExplainOptions): Explanation;
  configToStr(options?: WriteOptions): string;
}
