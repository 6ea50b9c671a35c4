import type { Add, Append, ConfigChange, Replace } from '../../base/change.js';
import { fold } from '../../base/text.js';
import { cannotWrite, respelled } from '../../formats/editing/additions.js';
import { type Speller, spellerOf } from '../../formats/editing/style.js';
import { JSON_COMMANDS, JSON_DEFAULTS } from '../../formats/items.js';
import { scalarText } from '../../values/plain.js';
import { type Draft, draftOf, elementOf, keyFor, type Member, membersOf } from '../drafts.js';
import type { YamlNode } from '../nodes.js';
import { looksTyped } from '../write-scalar.js';
import { wordedAs } from './habits.js';
import { pathOf, type Occurrence, type Occurrences } from './occurrences.js';

function address(occurrence: Occurrence): void {
  for (let at: Occurrence | undefined = occurrence; at && !at.isAddressed; at = at.parent)
    at.isAddressed = true;
}

function addAfter(
  occurrence: Occurrence,
  after: Occurrence | undefined,
  members: readonly Member[],
): void {
  if (members.length === 0) return;
  const added = (occurrence.added ??= new Map<Occurrence | undefined, Member[]>());
  const list = added.get(after) ?? [];
  for (const member of members) list.push(member);
  added.set(after, list);
  address(occurrence);
}

function isInside(occurrence: Occurrence | undefined, outer: Occurrence): boolean {
  return !!occurrence && (occurrence === outer || isInside(occurrence.parent, outer));
}

function isPassive({ key, parent }: Occurrence): boolean {
  return key === JSON_DEFAULTS || (!!parent && isPassive(parent));
}

/** It gives no item of its own, so it is there only for the sake of its members. */
function onlyGathers({ node, key, parent }: Occurrence): boolean {
  return node.kind === 'array' || key === JSON_DEFAULTS || parent?.key === JSON_COMMANDS;
}

function hasOnlyRemoved({ members, added }: Occurrence): boolean {
  return !added && members.length > 0 && members.every(({ isRemoved }) => isRemoved);
}

/** The same text for a new scalar and for an old one that says the same. */
function signature(value: Draft | YamlNode | undefined): string | undefined {
  if (value?.kind !== 'scalar') return undefined;
  if ('input' in value) {
    const { input, quoted, isNull } = value;
    if (isNull || typeof input !== 'string') return undefined;
    return `${quoted && looksTyped(input)}:${input}`;
  }
  if (value.value === null || value.value instanceof Uint8Array) return undefined;
  const text = scalarText(value.value);
  return `${typeof value.value === 'string' && looksTyped(text)}:${text}`;
}

/** For each new element, an old one that says the same. */
function equalElements(
  old: readonly Occurrence[],
  elements: readonly Member[],
): (number | undefined)[] {
  const indexes = new Map<string | undefined, number[]>();
  for (let index = old.length - 1; index >= 0; index--) {
    const text = signature(old[index]!.node);
    if (text !== undefined && !indexes.get(text)?.push(index)) indexes.set(text, [index]);
  }
  return elements.map(({ value }) => indexes.get(signature(value))?.pop());
}

/** Whether both are `key=value` texts of one key. */
function isSamePair(old: YamlNode | undefined, draft: Draft | undefined): boolean {
  const [before, after] = [old, draft].map((value) => /^[^=]+=/.exec(signature(value) ?? '')?.[0]);
  return before !== undefined && before === after;
}

/** Elements of a list that stay keep their text and comments. */
function replace(occurrence: Occurrence, draft: Draft, hint?: Replace['kept']): void {
  address(occurrence);
  const old = occurrence.members;
  const isList = occurrence.node.kind === 'array' && draft.kind === 'array';
  if (!isList || old.length === 0 || draft.members.length === 0) {
    occurrence.replacement = draft;
    return;
  }
  const kept = hint ?? equalElements(old, draft.members);
  for (const element of old) element.isRemoved = true;
  const stays = new Set(kept);
  let last = -1;
  for (const [index, element] of draft.members.entries()) {
    const at = kept[index] ?? -1;
    if (at > last && at < old.length) old[(last = at)]!.isRemoved = false;
    else if (!stays.has(last + 1) && isSamePair(old[last + 1]?.node, element.value)) {
      old[++last]!.isRemoved = false;
      replace(old[last]!, element.value!);
    } else addAfter(occurrence, old[last], [element]);
  }
}

/** Notes on the occurrences what a batch of changes asks for. */
export class Marker {
  private readonly speller: Speller;
  private readonly keys = new Map<Occurrence, Map<unknown, Occurrence>>();

  constructor(
    private readonly occurrences: Occurrences,
    private readonly file: string,
  ) {
    this.speller = spellerOf(occurrences.items);
  }

  mark(changes: readonly ConfigChange[]): void {
    // Removals come first: a key that is removed and added again keeps its line.
    for (const change of changes)
      if (change.kind === 'remove') for (const item of change.items) this.remove(item);
    for (const change of changes) {
      if (change.kind === 'replace') this.replace(change);
      else if (change.kind === 'append') this.append(change);
    }
    for (const change of changes) if (change.kind === 'add') this.add(change);
    this.prune(this.occurrences.root);
  }

  private remove(item: number): void {
    const occurrence = this.occurrences.ofItems[item]!;
    occurrence.isRemoved = true;
    address(occurrence);
  }

  private prune(occurrence: Occurrence): void {
    if (!occurrence.isAddressed || occurrence.replacement) return;
    for (const member of occurrence.members) this.prune(member);
    if (onlyGathers(occurrence) && hasOnlyRemoved(occurrence)) occurrence.isRemoved = true;
  }

  private replace({ items, entry, kept }: Replace): void {
    const stated = items.map((item) => this.occurrences.ofItems[item]!);
    let occurrence = stated[0]!;
    // A list that holds null or tables has an item for each element.
    const covers = (outer: Occurrence): boolean => stated.every((each) => isInside(each, outer));
    while (occurrence.key === undefined && !covers(occurrence)) occurrence = occurrence.parent!;
    for (const [index, other] of stated.entries())
      if (!isInside(other, occurrence)) this.remove(items[index]!);
    const draft = draftOf(entry.value, entry.float);
    const worded = entry.exact ? draft : wordedAs(occurrence.node, draft);
    replace(occurrence, worded, covers(occurrence) ? kept : undefined);
  }

  private append({ after, before, tables }: Append): void {
    const last = this.occurrences.ofItems[after]!;
    const list = last.parent!;
    if (list.node.kind !== 'array')
      throw cannotWrite(this.file, pathOf(last), 'it is no list: start each element with "- "');
    const elements = respelled({ entries: [], tables }, this.speller).tables;
    addAfter(
      list,
      before ? undefined : last,
      elements.map((table) => elementOf(table, isPassive(list))),
    );
  }

  private add(change: Add): void {
    const { items, ofItems, root } = this.occurrences;
    const { within, parents, passive } = change;
    const table = within === undefined ? root : ofItems[within]!;
    let { entries, tables } = respelled(change, this.speller);
    const implied = parents.slice(within === undefined ? 0 : items[within]!.parents.length);
    for (const name of implied.toReversed())
      [entries, tables] = [[], [{ name, entries, tables, passive }]];
    const verbatim = [...entries, ...tables].filter((each) => each.verbatim);
    const exact = new Set(verbatim.map(({ name }) => keyFor(name)));
    this.addKeys(table, membersOf({ entries, tables }, isPassive(table)), exact);
  }

  /** The members of a table by key, and those that set nothing by their folded key too. */
  private keysOf(table: Occurrence): Map<unknown, Occurrence> {
    let keys = this.keys.get(table);
    if (!keys) {
      const empty = table.members.filter(({ node }) => node.kind === 'scalar' && node.isNull);
      keys = new Map(empty.map((member) => [fold(member.key!), member]));
      for (const member of table.members) keys.set(member.key, member);
      this.keys.set(table, keys);
    }
    return keys;
  }

  private addKeys(table: Occurrence, members: readonly Member[], exact?: Set<unknown>): void {
    const keys = this.keysOf(table);
    for (const member of members) {
      const [key, value] = [String(member.key), member.value!];
      const old = keys.get(key) ?? keys.get(fold(key));
      const isEmpty = old?.node.kind === 'scalar' && !!old.node.isNull && !old.replacement;
      const isOther = old?.key !== key && (!isEmpty || exact?.has(key));
      if (!old || isOther) addAfter(table, table.members.at(-1), [member]);
      else if (old.isRemoved || isEmpty || this.isEmptied(old)) {
        old.isRemoved = false;
        replace(old, value);
      } else if (old.node.kind !== value.kind || !('members' in value))
        throw cannotWrite(this.file, pathOf(old), 'that key holds another value: remove it first');
      else if (value.kind === 'table') this.addKeys(old, value.members);
      else addAfter(old, old.members.at(-1), value.members);
    }
  }

  private isEmptied(occurrence: Occurrence): boolean {
    this.prune(occurrence);
    return occurrence.isRemoved;
  }
}
