import { DefinitionError } from '../base/errors.js';
import { json, type JsonValue } from './json.js';
import type { Filters, Lazy } from './members.js';
import type { Complex } from './numbers.js';
import { dataToPlain } from './plain.js';
import * as scalars from './scalars.js';
import type { CollectionType, ScalarType, StandardSchema, Type, ValueType } from './type.js';

export interface CustomType<T> {
  /** Shown in help and messages. */
  readonly name: string;
  /** Throws to refuse the text. */
  readonly parse: (text: string) => T;
  /** Gives text that `parse` reads back; `String` when absent. */
  readonly format?: (value: T) => string;
}

/** The types that an option can have. */
export interface Types {
  readonly string: Type<string>;
  readonly char: Type<string>;
  readonly int: Type<number>;
  readonly bigint: Type<bigint>;
  readonly float: Type<number>;
  readonly complex: Type<Complex>;
  /** Also as its two parts: `--pole 1 -2`, `pole = [1, -2]`. */
  readonly complexPair: Type<Complex>;
  readonly bool: Type<boolean>;
  readonly bytes: Type<Uint8Array>;
  readonly date: Type<Date>;
  readonly url: Type<URL>;
  /** Made absolute: from the file that sets it, else from the working directory. */
  readonly path: Type<string>;
  /** In milliseconds: `250ms`, `1h30m`. */
  readonly duration: Type<number>;
  /** In bytes: `64kB`, `1.5GiB`. */
  readonly size: Type<number>;
  choice<const T extends string | number>(
    values: Lazy<readonly T[] | ReadonlySet<T>>,
    filters?: Filters,
  ): Type<T>;
  choice<const E extends Readonly<Record<string, string | number>>>(
    values: Lazy<E>,
    filters?: Filters,
  ): Type<E[Exclude<keyof E, number>]>;
  /** A measurement in any of `units`, converted to the unit whose factor is 1. */
  quantity(
    units: Readonly<Record<string, number>>,
    settings?: {
      /** The amount may be a power: `2^3km`. */
      readonly powers?: boolean;
    },
  ): Type<number>;
  list<T, E>(element: Type<T, E>): Type<T[], E>;
  set<T, E>(element: Type<T, E>): Type<Set<T>, E>;
  map<T, E>(element: Type<T, E>): Type<Record<string, T>, E>;
  tuple<const M extends readonly Type[]>(
    ...members: M
  ): Type<{ -readonly [K in keyof M]: NonNullable<M[K]['~types']>['value'] }>;
  /** One value, or null, which beats lower layers and the default. */
  nullable<T, E>(type: Type<T, E>): Type<T | null, E>;
  /** Free-form data. Its tables merge key by key across layers. */
  readonly json: Type<JsonValue>;
  custom<T>(type: CustomType<T>): Type<T>;
  schema<S extends StandardSchema>(schema: S): Type<NonNullable<S['~standard']['types']>['output']>;
}

export function asValueType(type: unknown, where: string): ValueType {
  if ((type as ValueType | undefined)?.shape === undefined) {
    throw new DefinitionError(`${where} needs a type from t, such as t.string`);
  }
  return type as ValueType;
}

function collection(shape: CollectionType['shape']): (type: Type) => CollectionType {
  return (type) => {
    const element = asValueType(type, `t.${shape}`);
    return { shape, name: `${shape} of ${element.name}`, element };
  };
}

function tuple(...types: Type[]): ValueType {
  if (types.length === 0) throw new DefinitionError('t.tuple needs at least one type');
  const members = types.map((type) => asValueType(type, 't.tuple'));
  return { shape: 'tuple', name: `(${members.map(({ name }) => name).join(', ')})`, members };
}

function nullable(given: Type): ScalarType {
  const type = asValueType(given, 't.nullable');
  if (type.shape === 'scalar') return type.isJson ? type : { ...type, nullable: true };
  throw new DefinitionError(
    `t.nullable is for one value, not a ${type.name}: an empty one says none`,
  );
}

function custom<T>({ name, parse, format = String }: CustomType<T>): ScalarType<T> {
  return scalars.scalar(
    name,
    'custom',
    (text) => parse(text),
    () => true,
    format,
  );
}

function schema(standard: StandardSchema): ScalarType {
  if (typeof standard?.['~standard']?.validate !== 'function') {
    throw new DefinitionError('t.schema needs a Standard Schema, such as one of zod or valibot');
  }
  // A schema may transform, so its output, and with it a default, need not pass it again.
  const type = scalars.scalar<unknown>(
    'value',
    'schema',
    (text) => text,
    () => true,
    dataToPlain,
  );
  return { ...type, schema: standard };
}

export const t = Object.freeze({
  string: scalars.string,
  char: scalars.char,
  int: scalars.int,
  bigint: scalars.bigint,
  float: scalars.float,
  complex: scalars.complex,
  complexPair: scalars.complexPair,
  bool: scalars.bool,
  bytes: scalars.bytes,
  date: scalars.date,
  url: scalars.url,
  path: scalars.path,
  duration: scalars.duration,
  size: scalars.size,
  choice: scalars.choice,
  quantity: scalars.quantity,
  list: collection('list'),
  set: collection('set'),
  map: collection('map'),
  tuple,
  nullable,
  json,
  custom,
  schema,
} satisfies Record<keyof Types, unknown>) as Types;
