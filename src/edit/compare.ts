import { childrenOf, type Data, isNull, keysOf } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { sameValue } from '../values/plain.js';
import { Slot } from './slot.js';

const NOTHING = new Slot('', false);

/** All that its meaning depends on. */
function signatureOf(data: Data): unknown {
  const { inputs, split, bare } = data.item;
  const children = childrenOf(data);
  return children
    ? children.map((child) => [child.key, signatureOf(child)])
    : [inputs, !split, !!bare];
}

function valuesOf({ parts }: Slot): unknown[] {
  const values = parts.filter(
    (part) => part.kind !== 'table' && !isTableArray(part) && !isNull(part),
  );
  return values.map((part) => [part.key, signatureOf(part)]);
}

function straysOf({ strays }: Slot): unknown[] {
  return strays.flatMap((part) => (part.item.inherited ? [] : [[keysOf(part), signatureOf(part)]]));
}

/** Whether a file that was read back says what was meant, and nothing else. */
export function agrees(meant: Slot, found: Slot): boolean {
  if (meant.setting) return meant.setting.isIn(found);
  const isThere = meant.node?.kind === 'leaf' ? found.parts.length > 0 : found.significant;
  const isImplied =
    !meant.node &&
    [...meant.members.values()].some((member) => member.setting ?? member.members.size);
  if (meant.significant ? !isThere : found.significant && !isImplied) return false;
  const keys = new Set([...meant.members.keys(), ...found.members.keys()]);
  return (
    sameValue(valuesOf(meant), valuesOf(found)) &&
    sameValue(straysOf(meant), straysOf(found)) &&
    meant.elements.length === found.elements.length &&
    meant.elements.every((element, index) => agrees(element, found.elements[index]!)) &&
    [...keys].every((key) =>
      agrees(meant.members.get(key) ?? NOTHING, found.members.get(key) ?? NOTHING),
    )
  );
}
