import type { ConfigChange, EditContext, Splice } from '../../base/change.js';
import type { Draft, Member } from '../drafts.js';
import { inline, type Style } from '../layout.js';
import { notationFor, readTree, sourceOf } from '../read.js';
import { insertMembers, type Rearrangement, rearrangeBlock } from './block-members.js';
import { hasOwnLines, rearrangeFlow } from './flow-members.js';
import { quotingAs, styleOfFile } from './habits.js';
import { Marker } from './marks.js';
import { outcomeOf } from './outcome.js';
import { Page } from './page.js';
import { addedTo, partsOf, type Occurrence, Occurrences, writtenIn } from './occurrences.js';
import { type Overrides, Sharing } from './sharing.js';
import { rewrite } from './replace.js';

const DOCUMENT_END = /^\.\.\.\s/m;

/** Goes through the text in its order, and splices what the marks on its occurrences ask for. */
class Editor {
  constructor(
    private readonly page: Page,
    private readonly sharing: Sharing,
    private readonly style: Style,
  ) {}

  visit(occurrence: Occurrence): void {
    const { node, replacement } = occurrence;
    const draft = node.alias ? this.sharing.forAlias(occurrence) : replacement;
    if (draft) this.rewrite(occurrence, draft);
    else if (node.kind !== 'scalar' && !node.alias) this.collection(occurrence);
    this.sharing.keep(occurrence);
  }

  private collection(occurrence: Occurrence): void {
    const written = writtenIn(occurrence);
    if (occurrence.isAddressed && !this.holdsShape(occurrence, written))
      return this.rewrite(occurrence, outcomeOf(occurrence));
    let overrides: Overrides | undefined;
    for (const member of written) {
      if (member === occurrence.merge) overrides = this.merge(occurrence, member);
      else if (!member.isRemoved) this.visit(member);
    }
    if (!occurrence.isAddressed) return;
    const { members = [], dropsMerge = false } = overrides ?? {};
    const isList = occurrence.node.kind === 'array';
    const added = new Map<Occurrence | undefined, Member[]>(isList ? occurrence.added : []);
    const keys = isList ? [] : [...(dropsMerge ? [] : members), ...addedTo(occurrence)];
    if (dropsMerge) added.set(occurrence.merge, members);
    if (keys.length > 0) added.set(written.at(-1), [...(added.get(written.at(-1)) ?? []), ...keys]);
    const rearrangement: Rearrangement = {
      written,
      isGone: (member) => (member === occurrence.merge ? dropsMerge : member.isRemoved),
      added,
      style: isList
        ? quotingAs(
            written.map(({ node }) => node),
            this.style,
          )
        : this.style,
    };
    if (occurrence.node.style === 'block') rearrangeBlock(this.page, rearrangement);
    else rearrangeFlow(this.page, rearrangement);
  }

  private merge(table: Occurrence, merge: Occurrence): Overrides {
    for (const part of partsOf(merge)) if (!part.node.alias) this.visit(part);
    this.sharing.keep(merge);
    const overrides = this.sharing.forMerge(table, merge);
    if (overrides.dropsMerge) this.sharing.forget(merge);
    return overrides;
  }

  /** Whether members can come and go one by one. If not, the collection is written anew. */
  private holdsShape(occurrence: Occurrence, written: readonly Occurrence[]): boolean {
    const { node, members, added, merge, parent } = occurrence;
    const [first] = written;
    if (!first) return false;
    const isEmptied = !added && members.every(({ isRemoved }) => isRemoved);
    if (isEmptied) return !parent && node.style === 'block';
    const removes = members.some(({ isRemoved }) => isRemoved);
    if (node.style === 'pair') return !added && !removes && !merge;
    const keepsOne = written.some((member) => (member === merge ? !removes : !member.isRemoved));
    if (node.style === 'flow') return keepsOne || hasOwnLines(this.page, first.node.extent);
    if (this.page.startsLine(first.node.extent.from)) return true;
    // Behind a dash, nothing can be put above the first member that stays.
    const losesMerge = first === merge && removes;
    return keepsOne && !losesMerge && !added?.has(undefined);
  }

  private rewrite(occurrence: Occurrence, draft: Draft): void {
    const { page, style } = this;
    if (occurrence.parent) return rewrite(page, occurrence, draft, style);
    const { start, end } = occurrence.node.extent;
    if (occurrence.node.style === 'flow')
      return page.replace(start, end, inline(draft, false, style));
    // The document is empty, or says null.
    page.replace(start, end);
    const at = page.text.search(DOCUMENT_END);
    insertMembers(page, at < 0 ? page.text.length : at, 0, addedTo(occurrence), style);
  }
}

export function editYaml(
  text: string,
  changes: readonly ConfigChange[],
  context: EditContext,
): Splice[] {
  const source = sourceOf(text, context.name, context);
  const occurrences = new Occurrences(readTree(source, context), notationFor(source, context));
  new Marker(occurrences, context.name).mark(changes);
  const removed = [...occurrences.byExtent.values()].filter(
    (occurrence) => occurrence.isRemoved || occurrence === occurrence.parent?.merge,
  );
  const page = new Page(text, new Set(removed.map(({ node }) => node.extent.from)));
  const style = styleOfFile(text, occurrences, context.canEncode);
  new Editor(page, new Sharing(occurrences, source), style).visit(occurrences.root);
  return page.splices;
}
