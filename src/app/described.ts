import { describeCommands, describeOptions } from '../tree/describe.js';
import type { Tree } from '../tree/nodes.js';
import { TREE, treeOf } from './internals.js';

// No getter here is a closure. V8 would keep one, and so its whole tree, until a full collection,
// which doubles the cost of a parse.

/** Shared by the sources of one parse. */
export interface DescribedOptions {
  options?: ReturnType<typeof describeOptions>;
}

/** What sources are told of an app, made once it is asked for. */
export class Descriptions {
  readonly #tree: Tree;
  readonly #memo: DescribedOptions;

  constructor(tree: Tree, memo: DescribedOptions) {
    this.#tree = tree;
    this.#memo = memo;
  }

  get options(): ReturnType<typeof describeOptions> {
    return (this.#memo.options ??= describeOptions(this.#tree));
  }

  get commands(): ReturnType<typeof describeCommands> {
    return describeCommands(this.#tree);
  }
}

const OF_AN_APP: PropertyDescriptorMap = {
  options: {
    enumerable: true,
    get() {
      return describeOptions(treeOf(this));
    },
  },
  commands: {
    enumerable: true,
    get() {
      return describeCommands(treeOf(this));
    },
  },
};

export function withTree<T extends object>(
  app: T,
  tree: Tree,
): T & Pick<Descriptions, 'options' | 'commands'> {
  Object.defineProperty(app, TREE, { value: tree });
  return Object.defineProperties(app, OF_AN_APP) as T & Descriptions;
}
