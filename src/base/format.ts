import type { ConfigChange, EditContext, Splice } from './change.js';
import type { ConfigDocument } from './document.js';
import type { ConfigItem } from './item.js';
import type { ReadContext } from './read-context.js';

export interface Format {
  read(text: string, name: string, context?: ReadContext): ConfigItem[];
  write(document: ConfigDocument): string;
  /**
   * Turns a batch of changes into splices of `text`, in any order, or throws to refuse. `text` has
   * no BOM, and every line of it ends in `\n`; the file gets its own line ends back.
   */
  edit?(
    text: string,
    changes: readonly ConfigChange[],
    context: EditContext,
  ): readonly Splice[] | Promise<readonly Splice[]>;
  /** The endings of the file names that it is chosen for among `config.formats`: `['.yaml']`. */
  readonly extensions?: readonly string[] | undefined;
  /** Its sizes count `K`, `M` and `G` by 1024, and so does a value that `optlayer set` is given for it. */
  readonly binaryUnits?: boolean | undefined;
  /** Refuses files in any other encoding. */
  readonly utf8Only?: boolean | undefined;
}

export type FormatChoice = Format | 'toml' | 'ini' | 'json';
