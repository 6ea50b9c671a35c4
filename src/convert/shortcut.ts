import type { Input } from '../base/item.js';
import type { LeafNode } from '../tree/nodes.js';
import { applyChecks } from '../values/elements.js';
import type { ParseContext, ScalarType } from '../values/type.js';
import { resolvePath, type Surroundings } from './paths.js';
import type { Mention } from './raw.js';

function giveUp(): never {
  throw new Error('the long way has something to tell');
}

function readOne(
  leaf: LeafNode,
  type: ScalarType,
  input: Input,
  context: ParseContext,
  cwd: string,
): unknown {
  const value = typeof input === 'string' ? type.parse(input, context) : giveUp();
  if (leaf.checks.length > 0) applyChecks(leaf.checks, type, value, cwd);
  return value;
}

/**
 * Most values are given once, as plain text, and are right. This reads those without building what
 * the general reader needs to explain a fault, and gives `undefined` for all others.
 */
export function convertPlainly(
  leaf: LeafNode,
  { item, name, layer, keys }: Mention,
  surroundings: Surroundings,
): unknown {
  const { type, role, settings, expected } = leaf;
  const { inputs, bare } = item;
  const element = type.shape === 'list' ? type.element : type;
  if (element.shape !== 'scalar' || element.family === 'custom' || element.family === 'schema')
    return undefined;
  if (
    keys.length > 0 ||
    inputs.length === 0 ||
    item.failure ||
    item.refused ||
    name.value !== undefined
  )
    return undefined;
  // The program's own functions are called once for each value, so they take the long way.
  if (leaf.transforms.length > 0 || leaf.checks.some(({ whole }) => whole)) return undefined;
  if (
    settings.repeat ||
    settings.merge ||
    settings.implicit !== undefined ||
    settings.override === false
  )
    return undefined;
  if (role === 'count') return bare && leaf.checks.length === 0 ? inputs.length : undefined;
  if (role === 'flag' ? type !== element || element.family !== 'boolean' : bare) return undefined;

  const context: ParseContext = {
    resolvePath: (text) => resolvePath(text, surroundings, item.origin),
    warn: giveUp,
  };
  const texts = layer.kind === 'argv' ? inputs : inputs.length === 1 ? inputs[0] : undefined;
  try {
    if (type === element)
      return inputs.length === 1 && typeof inputs[0] === 'string'
        ? readOne(leaf, element, inputs[0], context, surroundings.cwd)
        : undefined;
    if (!Array.isArray(texts) || texts.length < expected.min || texts.length > expected.max)
      return undefined;
    return Object.freeze(
      texts.map((input: Input) => readOne(leaf, element, input, context, surroundings.cwd)),
    );
  } catch {
    return undefined;
  }
}
