'use late';

import { maxEntries, tooManyEntries } from '../base/budget.js';
import { configError, ConfigError, DefinitionError, messageOf } from '../base/errors.js';
import { type ConfigItem, isMarker } from '../base/item.js';
import { isArray, isThenable } from '../base/objects.js';
import type { Source } from '../base/source.js';
import type { Tree } from '../tree/nodes.js';
import { redact } from '../tree/secret-names.js';

function isInput(input: unknown, depth: number): boolean {
  if (typeof input === 'string' || input instanceof Uint8Array) return true;
  return depth >= 0 && isArray(input) && input.every((element) => isInput(element, depth - 1));
}

function isItem(item: ConfigItem, depth: number): boolean {
  return (
    isArray(item?.parents) &&
    typeof item.name === 'string' &&
    typeof item.origin?.name === 'string' &&
    isArray(item.inputs) &&
    isInput(item.inputs, depth + 1) &&
    (item.inputs.length > 0 || isMarker(item))
  );
}

/** One of the program's sources, with what it gives checked and what it throws made an issue. */
export function checked(tree: Tree, source: Source): Source {
  const { name, priority, conventions } = source;
  const { depth } = tree.limits;
  if (typeof priority !== 'number' || Number.isNaN(priority) || typeof source.read !== 'function') {
    throw new DefinitionError(
      `the source ${name} needs a priority, such as Priority.file, and a read function`,
    );
  }
  const succeed = (given: Iterable<ConfigItem>): ConfigItem[] => {
    const items: ConfigItem[] = [];
    const most = maxEntries(tree.limits);
    // A generator may never end. Each table has an item that closes it.
    for (const item of given)
      if (items.push(item) > 2 * most)
        throw configError('limit', `${name}: ${tooManyEntries(most)}`);
    if (!items.every((item) => isItem(item, depth))) {
      throw new DefinitionError(
        `the source ${name} gave an item that is not { parents, name, inputs, origin } with text, bytes or arrays as inputs`,
      );
    }
    // A header's key and the keys below it each have the whole depth.
    if (items.some(({ parents }) => parents.length > 2 * depth + 1))
      throw configError('limit', `${name} is nested more than ${depth} levels deep`);
    return items;
  };
  const fail = (error: unknown): never => {
    if (error instanceof DefinitionError || error instanceof ConfigError) throw error;
    throw configError('file', `cannot read ${name}: ${redact(tree, messageOf(error))}`);
  };
  const read: Source['read'] = (context) => {
    try {
      // A source may spread its context, which takes own properties only.
      const result = source.read({
        ...context,
        get options() {
          return context.options;
        },
        get commands() {
          return context.commands;
        },
      });
      if (!isThenable(result)) return succeed(result);
      return Promise.resolve(result as PromiseLike<Iterable<ConfigItem>>)
        .then(succeed)
        .catch(fail);
    } catch (error) {
      return fail(error);
    }
  };
  return { name, priority, conventions, read };
}
