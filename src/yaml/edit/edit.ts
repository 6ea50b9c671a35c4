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
import { addedTo, partsOf, type Place, Places, writtenIn } from './places.js';
import { type Overrides, Sharing } from './sharing.js';
import { rewrite } from './replace.js';

const DOCUMENT_END = /^\.\.\.\s/m;

/** Goes through the text in its order, and splices what the marks on its places ask for. */
class Editor {
  constructor(
    private readonly page: Page,
    private readonly sharing: Sharing,
    private readonly style: Style,
  ) {}

  visit(place: Place): void {
    const { node, replacement } = place;
    const draft = node.alias ? this.sharing.forAlias(place) : replacement;
    if (draft) this.rewrite(place, draft);
    else if (node.kind !== 'scalar' && !node.alias) this.collection(place);
    this.sharing.keep(place);
  }

  private collection(place: Place): void {
    const written = writtenIn(place);
    if (place.isAddressed && !this.holdsShape(place, written))
      return this.rewrite(place, outcomeOf(place));
    let overrides: Overrides | undefined;
    for (const member of written) {
      if (member === place.merge) overrides = this.merge(place, member);
      else if (!member.isRemoved) this.visit(member);
    }
    if (!place.isAddressed) return;
    const { members = [], dropsMerge = false } = overrides ?? {};
    const isList = place.node.kind === 'array';
    const added = new Map<Place | undefined, Member[]>(isList ? place.added : []);
    const keys = isList ? [] : [...(dropsMerge ? [] : members), ...addedTo(place)];
    if (dropsMerge) added.set(place.merge, members);
    if (keys.length > 0) added.set(written.at(-1), [...(added.get(written.at(-1)) ?? []), ...keys]);
    const rearrangement: Rearrangement = {
      written,
      isGone: (member) => (member === place.merge ? dropsMerge : member.isRemoved),
      added,
      style: isList
        ? quotingAs(
            written.map(({ node }) => node),
            this.style,
          )
        : this.style,
    };
    if (place.node.style === 'block') rearrangeBlock(this.page, rearrangement);
    else rearrangeFlow(this.page, rearrangement);
  }

  private merge(table: Place, merge: Place): Overrides {
    for (const part of partsOf(merge)) if (!part.node.alias) this.visit(part);
    this.sharing.keep(merge);
    const overrides = this.sharing.forMerge(table, merge);
    if (overrides.dropsMerge) this.sharing.forget(merge);
    return overrides;
  }

  /** Whether members can come and go one by one. If not, the collection is written anew. */
  private holdsShape(place: Place, written: readonly Place[]): boolean {
    const { node, members, added, merge, parent } = place;
    const [first] = written;
    if (!first) return false;
    const isEmptied = !added && members.every(({ isRemoved }) => isRemoved);
    if (isEmptied) return !parent && node.style === 'block';
    const removes = members.some(({ isRemoved }) => isRemoved);
    if (node.style === 'pair') return !added && !removes && !merge;
    const keepsOne = written.some((member) => (member === merge ? !removes : !member.isRemoved));
    if (node.style === 'flow') return keepsOne || hasOwnLines(this.page, first.node.slot);
    if (this.page.startsLine(first.node.slot.from)) return true;
    // Behind a dash, nothing can be put above the first member that stays.
    const losesMerge = first === merge && removes;
    return keepsOne && !losesMerge && !added?.has(undefined);
  }

  private rewrite(place: Place, draft: Draft): void {
    const { page, style } = this;
    if (place.parent) return rewrite(page, place, draft, style);
    const { start, end } = place.node.slot;
    if (place.node.style === 'flow') return page.replace(start, end, inline(draft, false, style));
    // The document is empty, or says null.
    page.replace(start, end);
    const at = page.text.search(DOCUMENT_END);
    insertMembers(page, at < 0 ? page.text.length : at, 0, addedTo(place), style);
  }
}

export function editYaml(
  text: string,
  changes: readonly ConfigChange[],
  context: EditContext,
): Splice[] {
  const source = sourceOf(text, context.name, context);
  const places = new Places(readTree(source, context), notationFor(source, context));
  new Marker(places, context.name).mark(changes);
  const removed = [...places.bySlot.values()].filter(
    (place) => place.isRemoved || place === place.parent?.merge,
  );
  const page = new Page(text, new Set(removed.map(({ node }) => node.slot.from)));
  const style = styleOfFile(text, places, context.canEncode);
  new Editor(page, new Sharing(places, source), style).visit(places.root);
  return page.splices;
}
