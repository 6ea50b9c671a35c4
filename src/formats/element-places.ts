import type { ConfigItem, ElementPlace } from '../base/item.js';
import type { Position } from './scanner/cursor.js';
import type { ArrayNode, ScalarNode, ValueNode } from './scanner/nodes.js';

/** Goes through the scalars of the array at a position again. */
export type Reread = (position: Position, visit: (scalar: ScalarNode) => void) => void;

type Locate = NonNullable<ConfigItem['locate']>;

function placesIn(node: ValueNode, places: ElementPlace[] = []): ElementPlace[] {
  if (node.kind === 'scalar') {
    const { line, column, quoted, literal } = node;
    places.push({ line, column, length: node.end - node.start, quoted, literal });
  } else if (node.kind === 'array')
    for (const element of node.elements ?? []) placesIn(element, places);
  return places;
}

/** Three numbers stand for each place, as an array can be long. A quoted one has its length negated. */
function rescanned(position: Position, reread: Reread): Locate {
  const numbers: number[] = [];
  reread(position, ({ line, column, start, end, quoted }) =>
    numbers.push(line, column, quoted ? start - end : end - start),
  );
  const packed = numbers.length > 300 ? Int32Array.from(numbers) : numbers.slice();
  return unpacking(packed);
}

function unpacking(packed: Int32Array | number[]): Locate {
  return (index) => {
    const [line, column, length] = [
      packed[3 * index],
      packed[3 * index + 1]!,
      packed[3 * index + 2]!,
    ];
    return line === undefined
      ? undefined
      : { line, column, length: Math.abs(length), quoted: length < 0 };
  };
}

/** Elements are rarely asked for, so their places are found by scanning the array again. */
export function locator(array: ArrayNode, reread: Reread | undefined): Locate {
  const places = array.elements && placesIn(array);
  const { start, line, column } = array;
  let found: Locate | undefined;
  return (index) =>
    places ? places[index] : (found ??= rescanned({ start, line, column }, reread!))(index);
}
