import type { Unit } from '../values/bare-unit.js';
import type { Type } from '../values/type.js';
import type { CheckFunction, TransformFunction, Validator } from '../values/validator.js';

/** An exact number, or `[min, max]` with `null` for no maximum. */
export type CountRange = number | readonly [min: number, max: number | null];

export type Repeat = 'error' | 'last' | 'first' | 'join' | 'all' | 'sum' | 'reverse';

type OneOrMany<T> = T | readonly T[];

/** A value as a program writes it, where read-only arrays do too. */
export type Given<T> = T extends readonly unknown[]
  ? { readonly [K in keyof T]: Given<T[K]> }
  : T extends Set<infer Member>
    ? ReadonlySet<Member> | readonly Given<Member>[]
    : T;

/** The settings that `optionDefaults` can hand down. */
export interface OptionDefaults {
  readonly required?: boolean;
  readonly secret?: boolean;
  readonly hidden?: boolean;
  /** False keeps it out of config files, streams and custom sources. */
  readonly configurable?: boolean;
  /** What one source means by giving it several times. */
  readonly repeat?: Repeat;
  /** `append` joins the lists of all layers, lowest first; `replace` takes a map whole from the highest. */
  readonly merge?: 'replace' | 'append';
  readonly delimiter?: string;
  /** False stops a list at `expected` values a use. */
  readonly greedy?: boolean;
  /** False refuses `--flag=value`. */
  readonly override?: boolean;
  readonly ignoreCase?: boolean;
  readonly ignoreUnderscore?: boolean;
  /** False gives it no flag. */
  readonly argv?: boolean;
  /** Adds `--no-NAME` to a boolean flag. */
  readonly negatable?: boolean;
}

export interface OptionSettings<Value = unknown, Element = Value> extends OptionDefaults {
  readonly description?: string;
  /** More names: `'-p,--listen'`, `'!--no-color'`, `'--fast{1},--best{9}'`. */
  readonly alias?: OneOrMany<string>;
  readonly default?: Given<Value> | undefined;
  /** The value when the name is given without one. */
  readonly implicit?: Given<Value>;
  /** The variable, instead of the one derived from the prefix; false for none. Of several, the first that is set wins. */
  readonly env?: OneOrMany<string> | false;
  /** Its former full path, whose key, flag and variable work with a warning: `'server.hostname'`. */
  readonly was?: OneOrMany<string>;
  /** How many elements a list takes. */
  readonly expected?: CountRange;
  /** What a bare number means for a duration or a size. */
  readonly unit?: Unit;
  readonly needs?: OneOrMany<string>;
  readonly excludes?: OneOrMany<string>;
  readonly transform?: OneOrMany<Validator | TransformFunction>;
  readonly check?: OneOrMany<Validator | CheckFunction<Element>>;
  /** Called after a successful parse with the value that was set, or each of its elements. It may throw `ValidationError`. */
  readonly each?: (value: Element) => void;
  /** Stands for the value in help: `--out <file>`. */
  readonly placeholder?: string;
  /** Works, with a warning. Text names the replacement. */
  readonly deprecated?: boolean | string;
  /** Accepted and ignored, with a warning. Text names the replacement. */
  readonly retired?: boolean | string;
}

/** An option, positional, flag or count whose value is a `Value`. */
export interface Option<Value = unknown> {
  readonly kind: 'option' | 'positional' | 'flag' | 'count';
  readonly '~types'?: { readonly value: Value };
}

export interface OptionDeclaration extends Option<never> {
  readonly type: Type | undefined;
  readonly settings: OptionSettings<never, never>;
}

type Settings<T, E> = OptionSettings<NoInfer<T>, NoInfer<E>>;
type AlwaysSet = { readonly default: NonNullable<unknown> | null } | { readonly required: true };

// One signature must serve every call, or a wrong setting is told as a list of overloads. So the
// compiler infers `S` from the settings, and then checks them against the plain type.
type Seen<S> = [S] extends [never] ? S : never;

// A signature for calls that state their type arguments. No other call has so many arguments.
type IfStated<T, Arguments extends unknown[]> = [T] extends [never]
  ? [never, never, never]
  : NoInfer<Arguments>;

function declare(
  kind: Option['kind'],
  type: Type | undefined,
  settings: object = {},
): OptionDeclaration {
  return { kind, type, settings };
}

/** An option that takes a value: `--port 80`. */
export function option<T, E, S>(
  type: Type<T, E>,
  settings?: Settings<T, E> | Seen<S>,
): NoInfer<Option<S extends AlwaysSet ? T : T | undefined>>;
export function option<T = never, E = T>(
  ...given: IfStated<T, [Type<T, E>, Settings<T, E> & AlwaysSet]>
): NoInfer<Option<T>>;
export function option<T = never, E = T>(
  ...given: IfStated<T, [Type<T, E>, Settings<T, E>?]>
): NoInfer<Option<T | undefined>>;
export function option(...[type, settings]: unknown[]): Option {
  return declare('option', type as Type, settings as object);
}

/** An option that takes the words of the command line, in declared order. */
export function positional<T, E, S>(
  type: Type<T, E>,
  settings?: Settings<T, E> | Seen<S>,
): NoInfer<Option<S extends AlwaysSet ? T : T | undefined>>;
export function positional<T = never, E = T>(
  ...given: IfStated<T, [Type<T, E>, Settings<T, E> & AlwaysSet]>
): NoInfer<Option<T>>;
export function positional<T = never, E = T>(
  ...given: IfStated<T, [Type<T, E>, Settings<T, E>?]>
): NoInfer<Option<T | undefined>>;
export function positional(...[type, settings]: unknown[]): Option {
  return declare('positional', type as Type, settings as object);
}

interface FlagSettings<T, E> extends OptionSettings<NoInfer<T>, NoInfer<E>> {
  readonly type?: Type<T, E>;
}

type FlagValue<T> = boolean extends T ? T : T | undefined;

/** An option that never takes the next argument. With a `type`, its names carry values. */
export function flag<T = never, E = T>(
  ...given: IfStated<T, [FlagSettings<T, E> & AlwaysSet]>
): NoInfer<Option<T>>;
/** An option that never takes the next argument. With a `type`, its names carry values. */
export function flag<T = boolean, E = T, S = unknown>(
  settings?: FlagSettings<T, E> | Seen<S>,
): NoInfer<Option<S extends AlwaysSet ? T : FlagValue<T>>>;
export function flag(...[settings]: unknown[]): Option {
  return declare('flag', (settings as { type?: Type } | undefined)?.type, settings as object);
}

/** A flag that adds up its uses: `-vvv`. */
export function count(settings?: OptionSettings<number>): Option<number> {
  return declare('count', undefined, settings);
}
