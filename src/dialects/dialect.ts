import type { ConfigItem } from '../base/item.js';
import type { Spelling } from '../formats/editing/style.js';
import type { Scanner } from './scanner.js';

/** Offsets into a text whose lines end in `\n`. */
interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Header extends Span {
  readonly kind: 'header';
  readonly path: string[];
}

/** Runs from the start of its key to the end of its value. */
export interface Assignment extends Span {
  readonly kind: 'assignment';
  /** As it is written, divided where the owner divides it. */
  readonly key: string[];
  readonly keyEnd: number;
  readonly valueStart: number;
  /** Where its last line ends; at the end of the text if that line asks for another. */
  readonly lineEnd: number;
  /** Absent for a key that stands alone. */
  readonly value: string | undefined;
  readonly quote?: string | undefined;
  /** `key[]` is an element of a list, and `key[name]` a member of a map. */
  readonly subscript?: 'element' | 'member' | undefined;
}

export type Statement = Header | Assignment;

/** How the owner finds statements. A rule starts at `scanner.at` and moves it past what it reads. */
interface Grammar {
  readonly blanks: string;
  /** What starts a comment line. The first is the one to write. */
  readonly comments: string;
  /** Tried at a `[`. Gives nothing if that starts a key. */
  readonly readHeader?: (scanner: Scanner) => Header | undefined;
  /** Gives nothing for a line that the owner skips. */
  readonly readAssignment: (scanner: Scanner) => Assignment | undefined;
}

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
  readonly translator?: (line: Assignment) => ConfigItem['translate'];
  readonly listWarning?: (line: Assignment) => ConfigItem['listWarning'];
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
  readonly old?: (Assignment & { readonly written: string }) | undefined;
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
  readonly writeKey: (key: readonly string[], subscript?: Assignment['subscript']) => string;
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
