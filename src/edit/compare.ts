import { childrenOf, type Data, isNull, keysOf } from '../data/data.js';
import { isTableArray } from '../data/unite.js';
import { entriesOf } from '../evaluate/entries.js';
import { Reading } from '../evaluate/reading.js';
import { Report } from '../report/report.js';
import { sameValue } from '../values/plain.js';
import { Slot } from './slot.js';

const NOTHING = new Slot('', false);

const isTables = (part: Data): boolean => part.kind === 'table' || isTableArray(part);

/** All that its meaning depends on. */
function signatureOf(data: Data): unknown {
  const { inputs, split, bare } = data.item;
  const children = childrenOf(data);
  return children
    ? children.map((child) => [child.key, signatureOf(child)])
    : [inputs, !split, !!bare];
}

function valuesOf({ parts }: Slot, withNulls: boolean): unknown[] {
  const values = parts.filter((part) => !isTables(part) && (withNulls || !isNull(part)));
  return values.map((part) => [part.key, signatureOf(part)]);
}

/** `shells` are tables that may have been left empty, such as one that held a former key. */
function straysOf({ strays }: Slot, shells: readonly Data[]): unknown[] {
  const idOf = (part: Data): string => JSON.stringify(keysOf(part));
  const mayBeEmpty = new Set(shells.map(idOf));
  const counts = (part: Data): boolean =>
    !part.item.inherited && !(part.kind === 'table' && mayBeEmpty.has(idOf(part)));
  return strays.filter(counts).map((part) => [keysOf(part), signatureOf(part)]);
}

/** A format may write a map's new keys as `key=value` texts. This gives them as keys again. */
function asKeys(meant: Slot, found: Slot): Slot {
  const { node } = meant;
  const isMap = node?.kind === 'leaf' && node.type.shape === 'map';
  if (!isMap || valuesOf(meant, false).length > 0 || valuesOf(found, false).length === 0)
    return found;
  const table = new Slot(found.name, found.verbatim, node);
  const reading = new Reading(node, node.path, { cwd: '', env: {} }, new Report());
  for (const [key, uses] of entriesOf(reading, found.parts)) table.member(key).parts = [...uses];
  return reading.errors > 0 || (!meant.significant && table.members.size === 0) ? found : table;
}

/** Whether a key was removed, and its table now inherits one of that name. */
function uncovers(meant: Slot, { parts }: Slot): boolean {
  const isInherited = (part: Data): boolean => !childrenOf(part) && !!part.item.inherited;
  const isRemoved = meant.dropped.some(({ item }) => !item.inherited) && meant.isSilent;
  return isRemoved && parts.length > 0 && parts.every(isInherited);
}

/** Whether a file that was read back says what was meant, and nothing else. */
export function agrees(meant: Slot, stated: Slot): boolean {
  if (meant.setting) return meant.setting.isIn(stated);
  if (uncovers(meant, stated)) return true;
  const found = asKeys(meant, stated);
  const isThere = meant.node?.kind === 'leaf' ? stated.parts.length > 0 : found.significant;
  const isUse = meant.node?.kind === 'command';
  if (meant.significant ? !isThere : found.significant && (isUse || meant.isSilent)) return false;
  // A null may stand for a table without keys.
  const withNulls = ![...meant.parts, ...found.parts].some(isTables);
  const keys = new Set([...meant.members.keys(), ...found.members.keys()]);
  return (
    sameValue(valuesOf(meant, withNulls), valuesOf(found, withNulls)) &&
    sameValue(straysOf(meant, meant.shells), straysOf(found, meant.shells)) &&
    meant.elements.length === found.elements.length &&
    meant.elements.every((element, index) => agrees(element, found.elements[index]!)) &&
    [...keys].every((key) =>
      agrees(meant.members.get(key) ?? NOTHING, found.members.get(key) ?? NOTHING),
    )
  );
}
