import { childrenOf, type Data, isNull, keysOf } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { entriesOf } from '../evaluate/entries.js';
import { Reading } from '../evaluate/reading.js';
import { Report } from '../report/report.js';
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

/** A format may write a map's new keys as `key=value` texts. This gives them as keys again. */
function asKeys(meant: Slot, found: Slot): Slot {
  const { node } = meant;
  const isMap = node?.kind === 'leaf' && node.type.shape === 'map';
  if (!isMap || valuesOf(meant).length > 0 || valuesOf(found).length === 0) return found;
  const table = new Slot(found.name, found.verbatim, node);
  const reading = new Reading(node, node.path, { cwd: '', env: {} }, new Report());
  for (const [key, uses] of entriesOf(reading, found.parts)) table.member(key).parts = [...uses];
  return reading.errors > 0 || (!meant.significant && table.members.size === 0) ? found : table;
}

/** Whether a file that was read back says what was meant, and nothing else. */
export function agrees(meant: Slot, stated: Slot): boolean {
  if (meant.setting) return meant.setting.isIn(stated);
  const found = asKeys(meant, stated);
  const isThere = meant.node?.kind === 'leaf' ? stated.parts.length > 0 : found.significant;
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
