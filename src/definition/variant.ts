'use late';

import { DefinitionError } from '../base/errors.js';
import { isDictionary } from '../base/objects.js';
import { t } from '../values/t.js';
import { option } from './option.js';
import type {
  Options,
  PathsOf,
  Section,
  SectionDeclaration,
  SectionSettings,
  ValuesOf,
} from './section.js';

type Variants = Readonly<Record<string, Options>>;

// A conditional type leaves no name on its union, so hovers and declarations spell it out.
type OneOf<Tag extends string, V extends Variants, Name = keyof V> = Name extends keyof V &
  (string | number)
  ? { [K in Tag | keyof V[Name]]: K extends keyof V[Name] ? ValuesOf<V[Name]>[K] : `${Name}` } & {}
  : never;

type PathsIn<V extends Variants> = { [Name in keyof V]: PathsOf<V[Name]> }[keyof V];

/** A section whose members depend on the value of its member `tag`. */
export function variant<
  const Tag extends string,
  V extends Variants,
  const Default extends (keyof V & string) | undefined = undefined,
>(
  tag: Tag,
  variants: V,
  settings?: SectionSettings<NoInfer<OneOf<Tag, V>>> & {
    /** The variant when no layer sets the tag. Without one, the section may be `undefined`. */
    readonly default?: Default;
  },
): NoInfer<
  Section<OneOf<Tag, V> | (undefined extends Default ? undefined : never), `${Tag | PathsIn<V>}`>
> {
  if (typeof tag !== 'string' || !isDictionary(variants) || Object.keys(variants).length === 0)
    throw new DefinitionError(
      "variant needs a tag and its variants: variant('kind', { disk: {} })",
    );
  const { default: usual, ...rest } = settings ?? {};
  const type = t.choice(Object.keys(variants));
  const declaration: SectionDeclaration = {
    kind: 'section',
    options: { [tag]: option(type, { default: usual, required: usual === undefined }) },
    settings: { ...(rest as SectionSettings<unknown>), optional: usual === undefined },
    variants,
  };
  return declaration;
}
