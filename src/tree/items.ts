import type { Issue } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import type { Name, Node } from './nodes.js';

/** An item from the command line or the environment, which are matched against the tree. */
export interface NamedItem extends ConfigItem {
  /** Which of an option's names was used. */
  readonly target?: Name | undefined;
  /** What is wrong with it, to be told only if its layer wins. */
  readonly failure?: Issue | undefined;
  /** Its source has told what is wrong with it, so it counts as given but is not converted. */
  refused?: boolean | undefined;
  /** The arguments that it took, as a range of indexes. */
  readonly from?: number | undefined;
  to?: number | undefined;
  /** How many uses of one name it gathers. */
  uses?: number | undefined;
  /** On the `++` of a command: what `onStart` had switched when that use ended. */
  isOn?: ((node: Node) => boolean) | undefined;
}
