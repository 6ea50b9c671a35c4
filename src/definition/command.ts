import type { HelpSettings } from './help.js';
import type { CountRange, OptionDefaults } from './option.js';
import type { Derived, Rules, WithDerived } from './rules.js';
import type { Options, PathsOf, ValuesOf } from './section.js';
import type { Settings } from './settings.js';

export interface StartContext {
  readonly argumentsLeft: number;
  /** Switches a group or command on for this parse. */
  readonly enable: (key: string) => void;
  readonly disable: (key: string) => void;
}

export interface Callbacks<Values, Result> {
  /** It was entered. */
  readonly onStart?: (context: StartContext) => void;
  /** The parse succeeded. */
  readonly onComplete?: (values: Values, settings: Result) => void;
  /** Awaited by `app.run`. */
  readonly run?: (values: Values, settings: Result) => unknown;
}

/** What commands and groups have in common. */
interface Conditions {
  readonly enabled?: boolean;
  readonly hidden?: boolean;
  /** Its `onComplete` is called before those of the others. */
  readonly immediate?: boolean;
  readonly needs?: string | readonly string[];
  readonly excludes?: string | readonly string[];
}

/** A group's callbacks get the values of the app or command that it is in. */
export interface GroupSettings<Values = object> extends Conditions, Callbacks<Values, Settings> {
  /** Keys of options, sections, commands or other groups. */
  readonly members: readonly string[];
  /** Its heading in help; by default the key. */
  readonly title?: string;
  readonly description?: string;
  readonly requireOptions?: CountRange;
  readonly enables?: string | readonly string[];
  readonly disables?: string | readonly string[];
}

/** How arguments are read. Commands inherit all of these. */
export interface Grammar {
  readonly ignoreCase?: boolean;
  readonly ignoreUnderscore?: boolean;
  /** Also reads `/name:value`. */
  readonly windowsStyle?: boolean;
  /** Allows names such as `-std`. */
  readonly singleDashLong?: boolean;
  /** A unique prefix names a command. */
  readonly prefixMatching?: boolean;
  /** What this command does not know is tried on its parent. */
  readonly fallthrough?: boolean;
  readonly extras?: 'error' | 'capture' | 'ignore';
  /** The first extra and all after it go to `remaining`. */
  readonly prefixCommand?: boolean;
  readonly validatePositionals?: boolean;
  readonly validateOptionArguments?: boolean;
  /** A command's header in a file uses it. */
  readonly configurable?: boolean;
}

/** The settings that `commandDefaults` hands to every command below, unless it has its own. */
export interface CommandDefaults {
  readonly footer?: string;
  readonly repeatable?: boolean;
  readonly immediate?: boolean;
  readonly silent?: boolean;
  readonly commandFallthrough?: boolean;
  readonly positionalsAtEnd?: boolean;
}

/** What the app and its commands have in common. */
export interface LevelSettings<O extends Options, C extends Commands> extends Grammar {
  readonly description?: string;
  readonly usage?: string;
  readonly footer?: string;
  readonly help?: HelpSettings;
  readonly options?: O;
  readonly commands?: C;
  readonly groups?: Readonly<Record<string, GroupSettings<NoInfer<ValuesOf<O>>>>>;
  readonly optionDefaults?: OptionDefaults;
  readonly commandDefaults?: CommandDefaults;
  /** False keeps an outer level's commands from ending this one. */
  readonly commandFallthrough?: boolean;
  /** Every argument after the first word is a word. */
  readonly positionalsAtEnd?: boolean;
  readonly requireCommands?: CountRange;
  readonly requireOptions?: CountRange;
}

export interface CommandSettings<
  O extends Options = Options,
  C extends Commands = Commands,
  D = never,
  A extends Options = never,
>
  extends
    LevelSettings<O, C>,
    Conditions,
    Rules<NoInfer<ValuesOf<O>>, D>,
    Callbacks<
      NoInfer<WithDerived<ValuesOf<O>, D>>,
      NoInfer<[A] extends [never] ? Settings : Settings<ValuesOf<A>>>
    > {
  /** Some or all of the app's own `options`, so that `settings.values` has their types in callbacks. */
  readonly appOptions?: A;
  /** More names: `'b,make'`. */
  readonly alias?: string | readonly string[];
  /** Each use has its own values. */
  readonly repeatable?: boolean;
  /** Neither listed in `commands` nor counted. */
  readonly silent?: boolean;
  readonly required?: boolean;
  readonly deprecated?: boolean | string;
}

/** A command: its values, the uses of its own commands, and the paths inside it. */
export interface Command<Values = unknown, Use = unknown, Path extends string = string> {
  readonly kind: 'command';
  readonly '~types'?: { readonly values: Values; readonly use: Use; readonly path: Path };
}

export type Commands = Readonly<Record<string, Command>>;

export interface CommandDeclaration extends Command<never, never, never> {
  readonly settings: CommandSettings;
}

type TypesOf<C extends Command> = NonNullable<C['~types']>;

// A conditional type leaves no name on its union, so hovers and declarations spell it out.
export type UsesOf<C extends Commands, K = keyof C> = K extends keyof C & string
  ? { name: K; values: TypesOf<C[K]>['values']; commands: TypesOf<C[K]>['use'][] }
  : never;

/**
 * A command's options are under its key, and under `key.0`, `key.1` for each use. Results wrap it
 * in a template, so that users' declarations spell the union out instead of naming this type.
 */
export type AllPaths<O extends Options, C extends Commands> =
  | PathsOf<O>
  | {
      [K in keyof C & string]:
        K | `${K}.${TypesOf<C[K]>['path']}` | `${K}.${number}.${TypesOf<C[K]>['path']}`;
    }[keyof C & string];

export type Nothing = Record<never, never>;

export function command<
  O extends Options = Nothing,
  C extends Commands = Nothing,
  D extends Derived<ValuesOf<O>> = never,
  A extends Options = never,
>(
  settings: CommandSettings<O, C, D, A> = {},
): NoInfer<Command<WithDerived<ValuesOf<O>, D>, UsesOf<C>, `${AllPaths<O, C>}`>> {
  const declaration: CommandDeclaration = {
    kind: 'command',
    settings: settings as CommandSettings,
  };
  return declaration;
}
