import { printable } from '../../base/text.js';
import { cannotWrite } from '../../formats/editing/additions.js';
import { type Draft, type Member, MERGE_KEY } from '../drafts.js';
import type { SourceText } from '../source-text.js';
import { isSame, outcomeOf } from './outcome.js';
import {
  addedTo,
  partsOf,
  pathOf,
  type Occurrence,
  type Occurrences,
  writtenIn,
} from './occurrences.js';

type Inherited = Map<Member['key'], Draft | undefined>;

/** What a mapping must say itself, beside what `<<` brings. */
export interface Overrides {
  readonly members: Member[];
  /** `<<` would bring a key that is removed, so it gives way to the other keys. */
  readonly dropsMerge: boolean;
}

function keysOf(draft: Draft | undefined, keys: Inherited = new Map()): Inherited {
  if (!draft || !('members' in draft)) return keys;
  for (const { key, value } of draft.members) {
    if (draft.kind === 'array') keysOf(value, keys);
    else if (!keys.has(key)) keys.set(key, value);
  }
  return keys;
}

function isMergeable(draft: Draft | undefined, takesList: boolean): boolean {
  if (draft?.kind !== 'array') return draft?.kind === 'table';
  return takesList && draft.members.every(({ value }) => value?.kind === 'table');
}

/** Keeps a change from spreading through anchors. Occurrences are asked about in the order of the text. */
export class Sharing {
  /** The occurrences whose anchor, if they have one, is still there after the edit. */
  private readonly kept = new Set<Occurrence>();

  constructor(
    private readonly occurrences: Occurrences,
    private readonly source: SourceText,
  ) {}

  keep(occurrence: Occurrence): void {
    this.kept.add(occurrence);
  }

  forget(occurrence: Occurrence): void {
    this.kept.delete(occurrence);
    for (const member of writtenIn(occurrence)) this.forget(member);
  }

  /** What is to stand in place of an alias, unless it can stay. */
  forAlias(occurrence: Occurrence): Draft | undefined {
    if (!occurrence.isAddressed && !this.isAffected(occurrence)) return undefined;
    const [wanted, given] = [outcomeOf(occurrence), this.brought(occurrence)];
    if (isSame(wanted, given)) return undefined;
    if (!occurrence.isAddressed) this.refuse(occurrence, occurrence);
    if (occurrence.replacement || wanted.kind !== 'table' || given?.kind !== 'table') return wanted;
    const { members, dropsMerge } = this.overrides(occurrence, keysOf(given), occurrence);
    if (dropsMerge) return wanted;
    const value: Draft = { kind: 'source', text: `*${occurrence.node.alias!.name}` };
    return {
      kind: 'table',
      members: [{ key: MERGE_KEY, value }, ...members, ...addedTo(occurrence)],
    };
  }

  forMerge(table: Occurrence, merge: Occurrence): Overrides {
    const parts = partsOf(merge);
    const affected = parts.find((part) => this.isAffected(part));
    if (!table.isAddressed && !affected) return { members: [], dropsMerge: false };
    const given = parts.map((part) => this.brought(part));
    const inherited: Inherited = new Map();
    for (const draft of given) keysOf(draft, inherited);
    const overrides = this.overrides(table, inherited, affected ?? merge);
    const dropsMerge =
      overrides.dropsMerge || !given.every((draft) => isMergeable(draft, parts[0] === merge));
    if (!dropsMerge) return overrides;
    if (!table.isAddressed) this.refuse(table, affected!);
    const merged = table.members.filter(({ isBorrowed, isRemoved }) => isBorrowed && !isRemoved);
    const members = merged.map((member) => ({ key: member.key, value: outcomeOf(member) }));
    return { members, dropsMerge };
  }

  private targetOf({ node }: Occurrence): Occurrence | undefined {
    return node.alias && this.occurrences.byExtent.get(node.alias.target);
  }

  private isAffected(occurrence: Occurrence): boolean {
    const target = this.targetOf(occurrence);
    return !!target && (target.isAddressed || !this.kept.has(target));
  }

  /** What its text says after the edit; nothing if it is an alias whose anchor goes. */
  private brought(occurrence: Occurrence): Draft | undefined {
    const target = this.targetOf(occurrence);
    if (target) return this.kept.has(target) ? outcomeOf(target) : undefined;
    // The anchor of an alias without a target stands on a key.
    return outcomeOf({ ...occurrence, replacement: undefined });
  }

  private overrides(table: Occurrence, inherited: Inherited, alias: Occurrence): Overrides {
    const members: Member[] = [];
    let dropsMerge = false;
    for (const member of table.members) {
      const { key, isRemoved, isBorrowed, isAddressed } = member;
      if (isRemoved) dropsMerge ||= inherited.has(key);
      else if (isBorrowed) {
        const value = outcomeOf(member);
        if (!isSame(value, inherited.get(key))) {
          if (!isAddressed) this.refuse(member, alias);
          members.push({ key, value });
        }
      }
      inherited.delete(key);
    }
    for (const { key } of addedTo(table)) inherited.delete(key);
    if (inherited.size > 0) this.refuse(table, alias);
    return { members, dropsMerge };
  }

  private refuse(bystander: Occurrence, alias: Occurrence): never {
    const { line } = this.source.position(alias.node.extent.start);
    const other = printable(pathOf(bystander).join('.')) || 'the top level';
    throw cannotWrite(
      this.source.file.name,
      pathOf(this.targetOf(alias) ?? alias),
      `${other} would change with it, through the alias on line ${line}: give that a value of its own first, or edit the file by hand`,
    );
  }
}
