import { DefinitionError } from '../base/errors.js';
import type { Tree } from '../tree/nodes.js';

// `import` and `require` each have a core of their own, so they find an app's tree by a shared symbol.
export const TREE = Symbol.for('optlayer.tree');

export function isApp(value: unknown): value is object {
  return typeof value === 'object' && value !== null && TREE in value;
}

export function treeOf(app: unknown): Tree {
  if (!isApp(app)) throw new DefinitionError('expected an app made by defineApp');
  return Reflect.get(app, TREE) as Tree;
}
