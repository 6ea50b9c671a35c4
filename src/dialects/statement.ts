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
export interface KeyedLine extends Span {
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

export type Statement = Header | KeyedLine;
