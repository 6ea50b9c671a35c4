import type { Issue, Warning } from './errors.js';
import type { Format } from './format.js';
import type { Limits } from './read-context.js';
import type { ConfigItem } from './item.js';

/** The ranks of the built-in layers; a higher one wins, and defaults are below them all. */
export const Priority = Object.freeze({ file: 100, stream: 200, dotenv: 300, env: 400, argv: 500 });

export type Environment = Readonly<Record<string, string | undefined>>;

/** One option of the tree, as a source sees it. */
export interface OptionInfo {
  /** By keys: `db.poolSize`. */
  readonly path: string;
  /** With `name`, what an item for this option says. */
  readonly parents: string[];
  readonly name: string;
  readonly type: string;
  readonly description: string;
  readonly variable: string | undefined;
  readonly required: boolean;
  readonly secret: boolean;
  /** `variable`, and those that are read where it is not set. */
  readonly variables?: readonly string[];
  /** The paths that it had before. An item that came by one says so in `former`. */
  readonly was?: readonly { readonly path: string; readonly variable: string | undefined }[];
  /** Its names on the command line. */
  readonly names?: readonly string[];
  /** Its transforms, then its checks. */
  readonly validators?: readonly { readonly name: string; readonly description: string }[];
}

export interface FileLookup {
  readonly path: string;
  readonly found: boolean;
}

/** A parse gives every member; the optional ones may be left out of a context made for a test. */
export interface SourceContext {
  readonly options: readonly OptionInfo[];
  readonly env: Environment;
  readonly cwd: string;
  readonly limits: Limits;
  readonly warn: (warning: Warning | string) => void;
  /** Fails the parse with this issue, along with whatever else is wrong. */
  readonly report: (issue: Issue) => void;
  /** Each command, at any depth: its path by keys, and the names that it goes by. */
  readonly commands?: readonly { readonly path: string; readonly names: readonly string[] }[];
  /** Some option can hold null, so items with `isNull` are wanted. */
  readonly takesNull?: boolean | undefined;
  /** The app's `config.formats`. */
  readonly formats?: readonly Format[] | undefined;
  /** The app's `config.expand`. */
  readonly expands?: boolean | undefined;
  /** Keeps the text that origins of this name point into, for the excerpts of errors. */
  readonly noteText?: (name: string, text: string) => void;
  /** Tells of a file that was looked for: `explain` lists it, and `watch` follows it. */
  readonly noteFile?: (lookup: FileLookup) => void;
  /** Tells of another path for `watch` to follow. */
  readonly noteDependency?: (path: string) => void;
  /** Asks to be called if this parse ends in good settings. */
  readonly onSuccess?: (callback: () => void) => void;
}

/** How a source's items are meant. A source that declares none is read as a config file is. */
export interface Conventions {
  /** It holds stored settings: `configurable`, `[default]` and profiles apply to it. */
  readonly stored: boolean;
  /** Its `++` uses any command, `configurable` or not, and its uses are listed first. */
  readonly usesCommands: boolean;
  /** A flag's text is its value, not whether its name applies, and the last use wins. */
  readonly explicitFlags: boolean;
  /** Each input is one value already, so neither `delimiter` nor a row separator divides it. */
  readonly divided: boolean;
  /** Who decides on what it says of a disabled option: `config.extras`, the command's, or nobody. */
  readonly extras: 'config' | 'command' | 'warn';
  /** How advice names another option to its users. */
  readonly spelling: 'key' | 'variable' | 'flag';
  /** Each value is one text with no syntax around it, read as a variable's: `a,b`, JSON, `null`. */
  readonly rawValues?: boolean;
}

export const FILE_CONVENTIONS: Conventions = {
  stored: true,
  usesCommands: false,
  explicitFlags: false,
  divided: false,
  extras: 'config',
  spelling: 'key',
};

export interface Source {
  readonly name: string;
  readonly priority: number;
  readonly conventions?: Partial<Conventions> | undefined;
  read(context: SourceContext): Iterable<ConfigItem> | PromiseLike<Iterable<ConfigItem>>;
  /** `watch` calls it once, before the first read, and parses again after each `notify()`. */
  watch?(notify: () => void, signal: AbortSignal): unknown;
}
