import type { CountRange, Given, Option } from './option.js';
import type { Check } from './rules.js';

/** A container of options whose value is a `Value`; `Path` lists the paths inside it. */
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

type MapKey<Value> = Value extends unknown ? (string extends keyof Value ? string : never) : never;

// A conditional type leaves no name on its union, so users' declarations spell it out.
export type PathsOf<O extends Options, K = keyof O> = K extends keyof O & (string | number)
  ? `${K}` | `${K}.${PathsBelow<O[K]>}`
  : never;

export interface SectionSettings<Values = never> {
  readonly description?: string;
  /** These pass to every member. */
  readonly hidden?: boolean;
  readonly secret?: boolean;
  readonly configurable?: boolean;
  readonly argv?: boolean;
  /** Looks at its values together; in a list or map, at each record's. */
  readonly check?: Check<Values>;
}

/** A record as a default gives it: what it leaves out has its own default. */
type Preset<Values> = { readonly [K in keyof Values]?: Given<Values[K]> };

export interface SectionListSettings<Element = unknown> extends SectionSettings<Element> {
  readonly default?: readonly Preset<Element>[];
  readonly required?: boolean;
  readonly expected?: CountRange;
  readonly merge?: 'replace' | 'append';
}

export interface SectionMapSettings<Values = unknown> extends SectionSettings<Values> {
  /** Records that are there unless changed. */
  readonly default?: Readonly<Record<string, Preset<Values>>>;
  /** Some layer must give a record. */
  readonly required?: boolean;
  readonly expected?: CountRange;
}

export interface SectionDeclaration extends Section<never, never> {
  readonly options: Options;
  readonly settings: SectionListSettings & { readonly optional?: boolean };
  /** Its records have names, not indexes. */
  readonly isKeyed?: boolean;
  /** The members of each variant, by the value of the one option in `options`. */
  readonly variants?: Readonly<Record<string, Options>>;
}

function declare(
  kind: Section['kind'],
  options: Options,
  settings: object = {},
): SectionDeclaration {
  return { kind, options, settings };
}

/** Nests names: `--db.url`, `APP_DB_URL`, `[db] url`. */
export function section<O extends Options, const Optional extends boolean = false>(
  options: O,
  settings?: SectionSettings<NoInfer<ValuesOf<O>>> & {
    /** It is `undefined` until some layer sets a member or gives its header. */
    readonly optional?: Optional;
  },
): NoInfer<Section<true extends Optional ? ValuesOf<O> | undefined : ValuesOf<O>, PathsOf<O>>> {
  return declare('section', options, settings);
}

/** An array of records, written as `[[name]]` tables. */
export function sectionList<O extends Options>(
  options: O,
  settings?: SectionListSettings<NoInfer<ValuesOf<O>>>,
): Section<ValuesOf<O>[], `${number}` | `${number}.${PathsOf<O>}`> {
  return declare('sectionList', options, settings);
}

/** Records under names that the user chooses, written as `[name.NAME]` tables. */
export function sectionMap<O extends Options>(
  options: O,
  settings?: SectionMapSettings<NoInfer<ValuesOf<O>>>,
): Section<Record<string, ValuesOf<O>>, string> {
  const declaration: SectionDeclaration = {
    ...declare('sectionList', options, settings),
    isKeyed: true,
  };
  return declaration;
}
