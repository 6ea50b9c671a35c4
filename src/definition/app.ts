import type { ConfigError } from '../base/errors.js';
import type { Format, FormatChoice } from '../base/format.js';
import type { Limits } from '../base/read-context.js';
import type { Environment, OptionInfo, Source } from '../base/source.js';
import type { TransformFunction, Validator } from '../values/validator.js';
import type { AllPaths, Callbacks, Commands, LevelSettings, UsesOf } from './command.js';
import type { HelpOptions } from './help.js';
import type { Repeat } from './option.js';
import type { Rules, WithDerived } from './rules.js';
import type { Options, ValuesOf } from './section.js';
import type { CommandUse, Settings, WriteOptions } from './settings.js';

export interface DiscoverSettings {
  /** The folder in the system's and the user's places; by default the app's name. */
  readonly name?: string;
  /** Folders to look in instead of the standard ones; false skips the place. */
  readonly system?: boolean | readonly string[];
  readonly user?: boolean | readonly string[];
  readonly project?: boolean;
}

export interface ConfigSettings {
  /** Read when the user names no file. It may be missing, unless `required`. */
  readonly default?: string;
  /**
   * Files to layer, lowest first, above `default` and below those that the user names. Any may be
   * missing. An inner array takes its first that exists, and `{mode}` is that option's value.
   */
  readonly files?: readonly (string | readonly string[])[];
  /** The top-level key by which a file names further files, to lie just below it. */
  readonly include?: string;
  /** Puts variables in place of `${NAME}`, `${NAME:-fallback}` and `${NAME:?message}` in values. */
  readonly expand?: boolean;
  readonly required?: boolean;
  /** By default chosen by extension, else TOML. */
  readonly format?: FormatChoice;
  /** More formats, each for the files that end in one of its `extensions`: `[yaml()]`. */
  readonly formats?: readonly Format[];
  /** What an unknown key does. `ignoreAll` also skips options that are not `configurable`. */
  readonly extras?: 'warn' | 'ignore' | 'ignoreAll' | 'capture' | 'error';
  /** How many files may be named; `repeat` chooses which survive. */
  readonly max?: number;
  readonly repeat?: Repeat;
  readonly priority?: number;
  /** Applied to each file name. */
  readonly transform?: Validator | TransformFunction | readonly (Validator | TransformFunction)[];
  /** Layers the system's, the user's and the project's file. */
  readonly discover?: boolean | DiscoverSettings;
  /** The option whose value lays `[profile.NAME]` over the rest of each file. */
  readonly profile?: string;
}

export interface EnvSettings {
  readonly prefix?: string;
  /** Stands between the levels of a variable: `'__'` gives `APP_DB__POOL_SIZE`. */
  readonly separator?: string;
  /**
   * One or more .env files, a later one winning; true for `.env`. They may be missing, and `{mode}`
   * in a name is that option's value.
   */
  readonly dotenv?: boolean | string | readonly string[];
  /** As `config.expand`, for the values of .env files. */
  readonly expand?: boolean;
  readonly empty?: 'unset' | 'value';
  /** Moves the environment, and .env files just below it. */
  readonly priority?: number;
}

/** Other names such as `'-V,--version'`, false for none, true for the usual; or with a description. */
type BuiltinFlag = boolean | string | { readonly names?: string; readonly description?: string };

export interface BuiltinFlags {
  readonly help?: BuiltinFlag;
  readonly version?: BuiltinFlag;
  readonly config?: BuiltinFlag;
  /** These three are off by default. */
  readonly helpAll?: BuiltinFlag;
  readonly explainConfig?: BuiltinFlag;
  readonly printConfig?: BuiltinFlag;
}

export interface AppSettings<O extends Options = Options, C extends Commands = Commands, D = never>
  extends
    LevelSettings<O, C>,
    Rules<NoInfer<ValuesOf<O>>, D>,
    Callbacks<
      NoInfer<WithDerived<ValuesOf<O>, D>>,
      NoInfer<Settings<WithDerived<ValuesOf<O>, D>, UsesOf<C>, AllPaths<O, C>>>
    > {
  /** By default, the script's. */
  readonly name?: string;
  readonly version?: string;
  /** How keys are spelled in flags, help and written files. Kebab-case flags always work. */
  readonly naming?: 'kebab' | 'camel' | 'snake';
  /** Adds `--config FILE`. */
  readonly config?: ConfigSettings;
  readonly env?: EnvSettings;
  readonly flags?: BuiltinFlags;
  readonly limits?: Partial<Limits>;
  /** What `parseOrExit` prints instead of the error's message. */
  readonly failureMessage?: (error: ConfigError) => string;
}

/** Each part defaults to the process's own. */
export interface ParseInput {
  /** Without the program's name: an array, or one command-line string. */
  readonly argv?: readonly string[] | string | undefined;
  readonly env?: Environment | undefined;
  readonly cwd?: string | undefined;
  /** Read besides the built-in ones. */
  readonly sources?: readonly Source[] | undefined;
}

export interface StreamInput extends ParseInput {
  readonly format?: FormatChoice | undefined;
  /** Shown in origins and errors. */
  readonly name?: string | undefined;
}

/** A Node stream, a web stream, or any async iterable of text or bytes. */
export type ConfigStream =
  | AsyncIterable<string | Uint8Array>
  | {
      getReader(): {
        read(): Promise<{ done: boolean; value?: string | Uint8Array | undefined }>;
        cancel(): Promise<void>;
      };
    };

/** One command of an app. */
export interface CommandInfo {
  /** By keys: `remote.add`. */
  readonly path: string;
  /** Its name, and then its aliases. */
  readonly names: readonly string[];
  readonly description: string;
}

/** Immutable, and holds no state of a parse. */
export interface App<Values = object, Use = CommandUse, Path extends string = string> {
  readonly name: string;
  /** Every option, of commands too, as a source is shown it. */
  readonly options: readonly Required<OptionInfo>[];
  /** Every command, each before those inside it. */
  readonly commands: readonly CommandInfo[];
  /** Never prints or exits; throws `ConfigError`. */
  parse(input?: ParseInput): Settings<Values, Use, Path>;
  /** `parse`, awaiting sources that return a promise. */
  parseAsync(input?: ParseInput): Promise<Settings<Values, Use, Path>>;
  /** The stream ranks just above config files; `argv` defaults to none. */
  parseFromStream(stream: ConfigStream, input?: StreamInput): Promise<Settings<Values, Use, Path>>;
  /** Prints help, version, warnings and errors, and exits with the right code. */
  parseOrExit(input?: ParseInput): Settings<Values, Use, Path>;
  /** `parseOrExit`, then each used command's `run` in order, the app's last. */
  run(input?: ParseInput): Promise<Settings<Values, Use, Path>>;
  /** A starter file from the defaults. */
  configToStr(options?: WriteOptions): string;
  help(options?: HelpOptions): string;
}

/** The type of an app's `values`. */
export type Infer<A extends { parse(): { readonly values: unknown } }> = ReturnType<
  A['parse']
>['values'];
