import type { Issue, Warning } from './errors.js';
import type { Limits } from './format.js';
import type { ConfigItem } from './item.js';

/** The ranks of the built-in layers; a higher one wins, and defaults are below them all. */
export const Priority = Object.freeze({ file: 100, stream: 200, dotenv: 300, env: 400, argv: 500 });

export type Environment = Readonly<Record<string, string | undefined>>;

/** One option of the tree, as a source sees it. */
export interface OptionInfo {
  /** By keys: `db.poolSize`. */
  readonly path: string;
  /** With `name`, what an item for this option says. */
  readonly parents: string[];
  readonly name: string;
  readonly type: string;
  readonly description: string;
  readonly variable: string | undefined;
  readonly required: boolean;
  readonly secret: boolean;
}

export interface SourceContext {
  readonly options: readonly OptionInfo[];
  readonly env: Environment;
  readonly cwd: string;
  readonly limits: Limits;
  readonly warn: (warning: Warning | string) => void;
  /** Fails the parse with this issue, along with whatever else is wrong. */
  readonly report: (issue: Issue) => void;
}

export interface Source {
  readonly name: string;
  readonly priority: number;
  read(context: SourceContext): Iterable<ConfigItem> | PromiseLike<Iterable<ConfigItem>>;
}

/** What one source said. Every kind but `argv` and `env` follows the rules for files. */
export interface Layer {
  readonly kind: 'argv' | 'env' | 'config';
  readonly priority: number;
  readonly items: readonly ConfigItem[];
}
