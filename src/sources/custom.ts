import { ConfigError, DefinitionError, messageOf } from '../base/errors.js';
import { type ConfigItem, isMarker } from '../base/item.js';
import { isArray, isThenable } from '../base/objects.js';
import type { Report } from '../base/report.js';
import type { Layer, OptionInfo, Source } from '../base/source.js';
import { printable } from '../base/text.js';
import type { Tree } from '../tree/nodes.js';
import type { FullContext } from './plug-ins.js';

export function describeOptions({ leaves }: Tree): OptionInfo[] {
  return leaves.map(({ path, parent, name, type, description, variable, settings, secret }) => ({
    path,
    parents: [...parent.parents],
    name,
    type: type.name,
    description,
    variable,
    required: settings.required ?? false,
    secret,
  }));
}

function isInput(input: unknown, depth: number): boolean {
  if (typeof input === 'string' || input instanceof Uint8Array) return true;
  return depth >= 0 && isArray(input) && input.every((element) => isInput(element, depth - 1));
}

/** Refuses what a plug-in written in JavaScript may get wrong. */
function checkItems(items: readonly ConfigItem[], from: string, depth: number): void {
  for (const item of items) {
    const isShaped =
      isArray(item?.parents) &&
      typeof item.name === 'string' &&
      typeof item.origin?.name === 'string' &&
      isArray(item.inputs);
    if (
      !isShaped ||
      !isInput(item.inputs, depth + 1) ||
      (item.inputs.length === 0 && !isMarker(item))
    ) {
      throw new DefinitionError(
        `${from} gave an item that is not { parents, name, inputs, origin } with text, bytes or arrays as inputs`,
      );
    }
  }
}

/** Reads one of the program's sources. What it throws becomes an issue. */
export function readSource(
  source: Source,
  context: FullContext,
  report: Report,
): Layer | Promise<Layer> {
  const { name, priority } = source;
  if (typeof priority !== 'number' || Number.isNaN(priority) || typeof source.read !== 'function') {
    throw new DefinitionError(
      `the source ${name} needs a priority, such as Priority.file, and a read function`,
    );
  }
  const succeed = (given: Iterable<ConfigItem>): Layer => {
    const items = [...given];
    checkItems(items, `the source ${name}`, context.limits.depth);
    return { kind: 'config', priority, items };
  };
  const fail = (error: unknown): Layer => {
    if (error instanceof DefinitionError) throw error;
    if (error instanceof ConfigError) error.issues.forEach(report.fail);
    else
      report.fail({ code: 'file', message: printable(`cannot read ${name}: ${messageOf(error)}`) });
    return { kind: 'config', priority, items: [] };
  };
  try {
    const result = source.read(context);
    return isThenable(result)
      ? Promise.resolve(result as PromiseLike<Iterable<ConfigItem>>)
          .then(succeed)
          .catch(fail)
      : succeed(result);
  } catch (error) {
    return fail(error);
  }
}
