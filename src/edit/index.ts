import { treeOf } from '../app/internals.js';
import type { FormatChoice } from '../base/format.js';
import type { App } from '../definition/app.js';
import type { Given } from '../definition/option.js';
import type { JsonValue } from '../values/json.js';
import { update } from './update.js';

type Whole = string | number | bigint | boolean | Date | URL | Uint8Array | ReadonlySet<unknown>;

/**
 * A new value. `undefined` removes the key, and so does `null` where that is no value. Sections and
 * maps change key by key.
 */
type Change<T> =
  undefined | null | (JsonValue extends T ? (unknown extends T ? T : JsonChange) : ChangeOf<T>);

type JsonChange = JsonValue | undefined | { readonly [key: string]: JsonChange };

type ChangeOf<T> = T extends Whole
  ? Given<T>
  : T extends readonly (infer Element)[]
    ? Given<T> | Elements<Element>
    : T extends object
      ? { readonly [K in keyof T]?: Change<T[K]> }
      : T;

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

type KeyOfAny<T> = T extends unknown ? keyof T : never;
type MemberOfAny<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : never) : never;

/** Below a name of the user's choice, a dotted path may end at any depth. */
type Below<Member> = Member extends Whole | readonly unknown[]
  ? Member
  : Member extends object
    ? unknown
    : Member;

type At<T, Path> = JsonValue extends T | null
  ? T | null
  : Path extends KeyOfAny<T>
    ? string extends Path
      ? Below<MemberOfAny<T, Path>>
      : MemberOfAny<T, Path>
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
