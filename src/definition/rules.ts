import type { Given } from './option.js';

/** What a `check` objects to. `path` is by keys, from the values that it was given. */
export type Objection = string | { readonly path: string; readonly message: string };

/** Looks at values together, and gives nothing if they are right. */
export type Check<Values> = {
  // As a method, so that settings with a narrower check still fit where any settings do.
  check(values: Values): Objection | readonly (Objection | undefined)[] | undefined | void;
}['check'];

type Whole = Date | URL | Uint8Array | ReadonlySet<unknown> | readonly unknown[];

/** Computed defaults, nested as the values are. */
export type Derived<Values> = Values extends Whole
  ? Given<Values>
  : Values extends object
    ? { readonly [K in keyof Values]?: Derived<Values[K]> | undefined }
    : Values;

type Filled<Value, D> = undefined extends D
  ? Value
  : Value extends undefined
    ? never
    : Value extends Whole
      ? Value
      : Value extends object
        ? WithDerived<Value, D>
        : Value;

/** `Values`, less `undefined` wherever `D` always has a value. */
export type WithDerived<Values, D> = [D] extends [never]
  ? Values
  : { [K in keyof Values]: K extends keyof D ? Filled<Values[K], D[K]> : Values[K] } & {};

/** The rules between the values of the app or a command. */
export interface Rules<Values, D> {
  /** Computes defaults from the other values. They fill only what no layer set. */
  readonly derive?: { derive(values: Values): D | undefined }['derive'];
  /** Runs after `derive`, once the values are good. */
  readonly check?: Check<NoInfer<WithDerived<Values, D>>>;
}
