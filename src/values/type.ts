import type { Plain } from '../base/document.js';
import type { Spellings } from './members.js';

/**
 * What an option holds: `Value` is its TypeScript type, and `Element` what a `check` is given.
 * Make one with `t`.
 */
export interface Type<Value = unknown, Element = Value> {
  readonly name: string;
  /** Carries the types; absent at run time. */
  readonly '~types'?: { readonly value: Value; readonly element: Element };
}

export interface ParseContext {
  /** Makes a path absolute, from the file that holds it or else the working directory. */
  resolvePath(text: string): string;
  /** `message` follows the text, like a refusal; `detail` is left out for a secret. */
  warn(message: string, detail: string): void;
  /** What a bare number means for a duration or a size. */
  readonly unit?: string | undefined;
  /** The source counts a size's bare K, M, G or T by 1024. */
  readonly binaryUnits?: boolean | undefined;
}

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

/** The part of the Standard Schema interface (standardschema.dev) that is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

export interface ScalarType<T = unknown> {
  readonly shape: 'scalar';
  readonly name: string;
  parse(text: string, context: ParseContext): T;
  /** Whether a value from the program, such as a default, is of this type. */
  accepts(value: unknown): boolean;
  plain(value: T): Plain;
  /** Tells the built-in types apart, since a custom one may take any name. */
  readonly family:
    | 'text'
    | 'path'
    | 'integer'
    | 'float'
    | 'boolean'
    | 'bytes'
    | 'date'
    | 'measure'
    | 'choice'
    | 'custom'
    | 'schema';
  readonly choices?: () => readonly (string | number)[];
  /** Every word that a choice takes, an enum's names and numbers too, and how loosely. */
  readonly spellings?: () => Spellings;
  readonly schema?: StandardSchema;
  /** The text of the one value that two texts give, for a type that takes either. */
  readonly fromPair?: (re: string, im: string) => string;
  /** Null is a value too. */
  readonly nullable?: boolean;
  /** Free-form data, whose tables merge across layers. */
  readonly isJson?: boolean;
  /** Set by `withUnit`. */
  readonly unit?: string;
}

export interface CollectionType {
  readonly shape: 'list' | 'set' | 'map';
  readonly name: string;
  readonly element: ValueType;
}

export interface TupleType {
  readonly shape: 'tuple';
  readonly name: string;
  readonly members: readonly ValueType[];
}

export type ValueType = ScalarType | CollectionType | TupleType;

export function isSequence(type: ValueType): type is CollectionType & { shape: 'list' | 'set' } {
  return type.shape === 'list' || type.shape === 'set';
}

/** The fewest texts that make one value. */
export function widthOfType(type: ValueType): number {
  if (type.shape === 'tuple') return type.members.reduce((sum, part) => sum + widthOfType(part), 0);
  return isSequence(type) ? widthOfType(type.element) : 1;
}

/** Whether one value can take any number of texts. */
export function isOpenEnded(type: ValueType): boolean {
  return type.shape === 'tuple' ? type.members.some(isOpenEnded) : type.shape !== 'scalar';
}

/** Whether one value is one text or two. */
export function takesPair(type: ValueType): boolean {
  return type.shape === 'scalar' && !!type.fromPair;
}

/** The type inside all lists, sets and maps. */
export function innermost(type: ValueType): ScalarType | TupleType {
  return type.shape === 'scalar' || type.shape === 'tuple' ? type : innermost(type.element);
}

export function scalarsOf(type: ValueType): ScalarType[] {
  const inner = innermost(type);
  return inner.shape === 'scalar' ? [inner] : inner.members.flatMap(scalarsOf);
}

/** Whether null may stand anywhere in it. */
export function holdsNull(type: ValueType): boolean {
  return scalarsOf(type).some(({ nullable, isJson }) => nullable || isJson);
}

/** Whether keys lead into it, and layers merge there key by key. */
export function hasKeys(type: ValueType): boolean {
  return type.shape === 'map' || (type.shape === 'scalar' && !!type.isJson);
}

/** Whether every number in it is a float, even a whole one. */
export function holdsFloats(type: ValueType): boolean {
  return scalarsOf(type).every(({ family }) => family === 'float');
}

/** Whether all in it are sizes that may be written as bare bytes, which a `unit` rules out. */
export function holdsByteCounts(type: ValueType): boolean {
  return scalarsOf(type).every(
    ({ name, family, unit }) => family === 'measure' && name === 'size' && !unit,
  );
}
