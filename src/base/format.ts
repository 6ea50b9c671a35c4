import type { ConfigChange, EditContext, Splice } from './change.js';
import type { Issue, Warning } from './errors.js';
import type { ConfigItem } from './item.js';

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

export interface Limits {
  /** Of one file or stream. 64 MiB by default. */
  readonly bytes: number;
  /** Levels of nesting. 256 by default, 1,000 at most. */
  readonly depth: number;
  /** 1,000,000 by default. */
  readonly arguments: number;
  /** Keys, tables and the like, of all the sources of a parse together. 600,000 by default. */
  readonly entries?: number | undefined;
}

export const DEFAULT_LIMITS = {
  bytes: 64 * 1024 * 1024,
  depth: 256,
  arguments: 1_000_000,
  entries: 600_000,
};

export interface ReadContext {
  /** The `source` of each origin; `file` when absent. */
  readonly source?: string | undefined;
  readonly limits?: Limits | undefined;
  readonly warn?: ((warning: Warning | string) => void) | undefined;
  /** Takes a problem, so that reading can go on. Without it, a format throws `ConfigError`. */
  readonly report?: ((issue: Issue) => void) | undefined;
  /** Asks for an item with `isNull` where a value is null, instead of none. */
  readonly takesNull?: boolean | undefined;
  /** Variables will be put in place of each `${NAME}` afterwards. */
  readonly expands?: boolean | undefined;
}

export interface Format {
  read(text: string, name: string, context?: ReadContext): ConfigItem[];
  write(document: ConfigDocument): string;
  /**
   * Turns a batch of changes into splices of `text`, in any order, or throws to refuse. `text` has
   * no BOM, and every line of it ends in `\n`; the file gets its own line ends back.
   */
  edit?(
    text: string,
    changes: readonly ConfigChange[],
    context: EditContext,
  ): readonly Splice[] | Promise<readonly Splice[]>;
  /** The endings of the file names that it is chosen for among `config.formats`: `['.yaml']`. */
  readonly extensions?: readonly string[] | undefined;
  /** Its sizes count `K`, `M` and `G` by 1024, and so does a value that `optlayer set` is given for it. */
  readonly binaryUnits?: boolean | undefined;
  /** Refuses files in any other encoding. */
  readonly utf8Only?: boolean | undefined;
}

export type FormatChoice = Format | 'toml' | 'ini' | 'json';
