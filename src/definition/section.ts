import type { CountRange, Given, Option } from './option.js';

/** A `section` or `sectionList` whose value is a `Value`; `Path` lists the paths inside it. */
export interface Section<Value = unknown, Path extends string = string> {
  readonly kind: 'section' | 'sectionList';
  readonly '~types'?: { readonly value: Value; readonly path: Path };
}

export type Options = Readonly<Record<string, Option | Section>>;

// `& {}` makes editors show the members instead of this type's name.
export type ValuesOf<O extends Options> = {
  -readonly [K in keyof O]: NonNullable<O[K]['~types']>['value'];
} & {};

type PathsBelow<D extends Option | Section> = D extends Section
  ? NonNullable<D['~types']>['path']
  : MapKey<NonNullable<NonNullable<D['~types']>['value']>>;

type MapKey<Value> = string extends keyof Value ? string : never;

export type PathsOf<O extends Options> = {
  [K in keyof O & (string | number)]: `${K}` | `${K}.${PathsBelow<O[K]>}`;
}[keyof O & (string | number)];

export interface SectionSettings {
  readonly description?: string;
  /** These pass to every member. */
  readonly hidden?: boolean;
  readonly secret?: boolean;
  readonly configurable?: boolean;
  readonly argv?: boolean;
}

export interface SectionListSettings<Element = unknown> extends SectionSettings {
  readonly default?: readonly { readonly [K in keyof Element]?: Given<Element[K]> }[];
  readonly required?: boolean;
  readonly expected?: CountRange;
  readonly merge?: 'replace' | 'append';
}

export interface SectionDeclaration extends Section<never, never> {
  readonly options: Options;
  readonly settings: SectionListSettings;
}

function declare(
  kind: Section['kind'],
  options: Options,
  settings: object = {},
): SectionDeclaration {
  return { kind, options, settings };
}

/** Nests names: `--db.url`, `APP_DB_URL`, `[db] url`. */
export function section<O extends Options>(
  options: O,
  settings?: SectionSettings,
): Section<ValuesOf<O>, PathsOf<O>> {
  return declare('section', options, settings);
}

/** An array of records, written as `[[name]]` tables. */
export function sectionList<O extends Options>(
  options: O,
  settings?: SectionListSettings<NoInfer<ValuesOf<O>>>,
): Section<ValuesOf<O>[], `${number}` | `${number}.${PathsOf<O>}`> {
  return declare('sectionList', options, settings);
}
