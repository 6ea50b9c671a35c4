/** A value as a format gets it to write. */
export type Plain =
  | string
  | number
  | bigint
  | boolean
  | Date
  | Uint8Array
  | readonly Plain[]
  | { readonly [key: string]: Plain };

interface DocumentPart {
  readonly name: string;
  /** The name is a user's own, such as a key of a map, and keeps its spelling. */
  readonly verbatim?: boolean | undefined;
  /** Free text, not yet wrapped or escaped. */
  readonly comment?: string | undefined;
  /** Shown for the reader only: a format without comments leaves it out. */
  readonly commented?: boolean | undefined;
}

export interface ConfigEntry extends DocumentPart {
  /** Absent when the option is unset or secret. */
  readonly value?: Plain | undefined;
  /** Its numbers are floats, even the whole ones. */
  readonly float?: boolean | undefined;
  /** Its values are sizes: a number of bytes, or text in SI or IEC units such as `256MiB`. */
  readonly size?: boolean | undefined;
  /** Its option would read text without quotes, or a list without brackets, as something else. */
  readonly exact?: boolean | undefined;
}

export interface ConfigTable extends DocumentPart {
  readonly entries: readonly ConfigEntry[];
  readonly tables: readonly ConfigTable[];
  /** One of several tables of this name: `[[name]]`. */
  readonly element?: boolean | undefined;
  /** Its list must replace a default, which a format that only numbers elements cannot say. */
  readonly replaces?: boolean | undefined;
  /** It is the value of a `t.map`, which a list of `key=value` can say too. */
  readonly map?: boolean | undefined;
  /** It stands for a command, so its place among the others matters. */
  readonly command?: boolean | undefined;
  /** The table says something even when empty: it uses a command, or sets a map. */
  readonly significant?: boolean | undefined;
  /** The values of a command that reading them back must not use: write no header. */
  readonly passive?: boolean | undefined;
}

export interface ConfigDocument extends ConfigTable {
  /** The address of a JSON Schema for editors. */
  readonly schema?: string | undefined;
}
