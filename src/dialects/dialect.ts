import type { ConfigItem } from '../base/item.js';
import type { Spelling } from '../formats/editing/style.js';
import type { Grammar } from './scanner.js';
import type { KeyedLine } from './statement.js';

/** What the statements mean to the owner. */
interface Meaning {
  /**
   * What a repeated key does to a list: adds to it, does so unless it is empty and then clears it,
   * or takes its place. Unless it is refused, the last of a single value wins.
   */
  readonly repeats: (name: string) => 'refused' | 'appends' | 'resets' | 'replaces';
  /** How the unquoted text of a key divides into elements. */
  readonly splitter: (name: string) => (text: string) => string[];
  /** Keys are read in lower case. */
  readonly lowersKeys?: boolean;
  readonly binaryUnits?: boolean;
  /** For the owner's own booleans and numbers, in the value of this line. */
  readonly translator?: (line: KeyedLine) => ConfigItem['translate'];
  readonly listWarning?: (line: KeyedLine) => ConfigItem['listWarning'];
  /** What becomes of a key above the first header, if it is not read. */
  readonly outsideSections?: 'refused' | 'ignored';
  /** The section that stands for the top level, where keys cannot. */
  readonly topSection?: string;
  /** Every other section has the keys of `topSection` too. */
  readonly inherits?: boolean;
  /** What a second header of a name does, if it does not start a record of its own. */
  readonly reopening?: (
    path: readonly string[],
  ) => 'refused' | 'doubtful' | 'continues' | undefined;
}

/** What a new value is to look like. */
export interface Surroundings {
  /** The last part of its key. */
  readonly name: string;
  /** The statement whose value it replaces, and the text of that value. */
  readonly old?: (KeyedLine & { readonly written: string }) | undefined;
  /** Without quotes, it would be read as null, a number or the like. */
  readonly needsQuotes?: boolean | undefined;
  /** What a line that continues it starts with. */
  readonly continuation: string;
  /** Whether the file may hold this text beyond ASCII as it is. */
  readonly takes: (text: string) => boolean;
}

/** How the owner's files are written. A rule throws a `Refusal` for what they cannot say. */
interface Writing {
  readonly separator: string;
  readonly indent?: string;
  readonly spelling?: Spelling;
  /** The owner knows its keys in that spelling only, whatever else a file shows. */
  readonly isSpellingFixed?: boolean;
  /** Corrects a name that was spelled by rule. */
  readonly respell?: (name: string) => string;
  /** Dots in keys nest them, so that a section needs no header. */
  readonly dottedKeys?: boolean;
  /** With dotted keys, whether a table of the top level has a header all the same. */
  readonly isHeaded?: (name: string) => boolean;
  /** Elements of a section list repeat one header. Without this, they are numbered. */
  readonly repeatsHeaders?: boolean;
  /** A map inside a section is a list of `key=value`, and no section of its own. */
  readonly listsPairs?: boolean;
  /** Quotes around a value are no part of it. */
  readonly hasQuotes?: boolean;
  readonly writeHeader?: (path: readonly string[]) => string;
  readonly writeKey: (key: readonly string[], subscript?: KeyedLine['subscript']) => string;
  readonly writeText: (text: string, surroundings: Surroundings) => string;
  /** The text that reads as this one element of the list `name`, if that is another. */
  readonly asElement?: (text: string, name: string) => string;
  /** A list as one value. Without one, each element has a line of its own. */
  readonly writeList?: (texts: readonly string[], surroundings: Surroundings) => string | undefined;
}

/** All that differs between the owners of line-oriented files. */
export interface Dialect extends Grammar, Meaning, Writing {
  /** Completes "cannot write x in". */
  readonly title: string;
  readonly extensions: readonly string[];
}
