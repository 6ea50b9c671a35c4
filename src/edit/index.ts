import { treeOf } from '../app/internals.js';
import type { FormatChoice } from '../base/format.js';
import type { App } from '../definition/app.js';
import type { Given } from '../definition/option.js';
import { update } from './update.js';

type Whole = string | number | bigint | boolean | Date | URL | Uint8Array | ReadonlySet<unknown>;

/**
 * A new value. `undefined` removes the key, and so does `null` where that is no value. Sections and
 * maps change key by key.
 */
type Change<T> =
  | undefined
  | null
  | (T extends Whole
      ? Given<T>
      : T extends readonly (infer Element)[]
        ? Given<T> | Elements<Element>
        : T extends object
          ? { readonly [K in keyof T]?: Change<T[K]> }
          : T);

type Elements<Element> = Element extends Whole | readonly unknown[]
  ? never
  : readonly NonNullable<Change<Element>>[];

type WithCommands<Values, Use> = Values & {
  [U in Use & { name: string } as U['name']]: U extends {
    values: infer V;
    commands: (infer Inner)[];
  }
    ? WithCommands<V, Inner>
    : never;
};

type At<T, Path> = Path extends keyof T
  ? T[Path]
  : Path extends `${infer Head}.${infer Rest}`
    ? At<NonNullable<At<T, Head>>, Rest>
    : T extends readonly (infer Element)[]
      ? Element
      : T;

/** Changes by key, nested (`{ db: { poolSize: 5 } }`) or dotted (`{ 'db.poolSize': 5 }`). */
export type Changes<Values, Use = never, Path extends string = never> = string extends Path
  ? Readonly<Record<string, unknown>>
  : {
      readonly [P in Path | (keyof Values & string)]?: Change<At<WithCommands<Values, Use>, P>>;
    };

export interface UpdateOptions {
  /** What `file` is relative to. */
  readonly cwd?: string;
  /** By default the app's, else chosen by extension. */
  readonly format?: FormatChoice;
}

/**
 * Sets, adds or removes keys of a config file, and leaves every other byte. Gives whether the
 * file changed, and throws `ConfigError` for a change that the app would refuse.
 */
export async function updateConfig<Values, Use, Path extends string>(
  app: App<Values, Use, Path>,
  file: string,
  changes: NoInfer<Changes<Values, Use, Path>>,
  options: UpdateOptions = {},
): Promise<boolean> {
  return update(treeOf(app), file, changes, options);
}
