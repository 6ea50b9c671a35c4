import type { Session } from '../app/session.js';
import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { toArray } from '../base/objects.js';
import { describeOrigin } from '../base/origin.js';
import { fold, plural, printable } from '../base/text.js';
import type { Data } from '../data/data.js';
import { type Found, lookUp } from '../evaluate/lookup.js';
import type { ListOutcome, Resolved } from '../evaluate/resolved.js';
import { failure } from '../output/problems.js';
import { isIndex } from '../tree/file-keys.js';
import type { Container, LeafNode, ListNode, SectionNode, Tree } from '../tree/nodes.js';
import { divisionsOf } from '../tree/paths.js';
import { PROFILE_SECTION } from '../tree/query.js';

/** The part of one file that a key of the merged settings is edited in. */
export interface Place {
  readonly file: string;
  readonly profile: string | undefined;
}

const isInFile = ({ item }: Data): boolean => item.origin.source === 'file';

/** The keys that lead to `key`, the shortest first. */
const headsOf = (key: string): string[] => [...divisionsOf(key)].slice(1).map(([head]) => head);

function isInside({ parent }: LeafNode | Container, section: SectionNode): boolean {
  return !!parent && (parent === section || isInside(parent, section));
}

function saidOfSection({ bindings, holder }: Resolved, section: SectionNode): Data[] {
  const [leaves, lists] = [holder.leaves, holder.lists].map((nodes) =>
    nodes.filter((node) => isInside(node, section)),
  );
  return bindings.flatMap((binding) => [
    ...leaves!.flatMap(({ slot }) => binding.options[slot] ?? []).map(({ data }) => data),
    ...lists!.flatMap(({ slot }) => binding.lists?.[slot]?.parts ?? []),
    ...toArray(binding.headers?.get(section)),
  ]);
}

/** What the layers say of a setting, lowest first. With `isOuter`, a key inside it is asked for. */
function saidOf({ option, record, node, given, value }: Found, isOuter: boolean): readonly Data[] {
  if (given) return given.flat();
  if (option)
    return value === option.outcome.value
      ? option.outcome.stack.flat().map(({ data }) => data)
      : [];
  if (node?.kind === 'section' && record) {
    if (!isOuter) return saidOfSection(record, node);
    // Elsewhere, a member would bring the section about for other profiles or modes too.
    if (node.settings.optional && !node.variants) return saidOfSection(record, node).reverse();
    // A variant's member goes beside its tag.
    const tag = node.variants && record.outcomes[(node.children[0] as LeafNode).slot];
    return tag ? tag.stack.flat().map(({ data }) => data) : [];
  }
  if (node?.kind !== 'list' || !record) return [];
  return record.holder === node
    ? record.bindings.flatMap(({ tables }) => tables)
    : record.lists[node.slot]!.kept.flatMap(({ parts }) => parts);
}

/** Where a file gives the setting, or else the table, element or list that it is in. */
function holderOf(root: Resolved, key: string): Data | undefined {
  for (const path of [key, ...headsOf(key).reverse()]) {
    const found = lookUp(root, path, true);
    const data = found && saidOf(found, path !== key).findLast(isInFile);
    if (data) return data;
  }
  return undefined;
}

/** The highest config file that is there, or else the one that would be. */
function highestFile({ configFiles, tree }: Session, { bindings }: Resolved): string | undefined {
  const found = new Set(configFiles.flatMap(({ path, found }) => (found ? path : [])));
  // An included file is read after the one that names it, and lies below it.
  const names = bindings.flatMap(({ layer }) => [...layer.texts.keys()]);
  const usual = configFiles.find(({ path }) => path === tree.settings.config?.default);
  return (
    names.findLast((name) => found.has(name)) ??
    [...found].at(-1) ??
    (usual ?? configFiles.at(-1))?.path
  );
}

function profileOf({ profileOption }: Tree, root: Resolved, data: Data): string | undefined {
  const active = profileOption && String(root.outcomes[profileOption.slot]!.value);
  const [section, name] = data.item.parents;
  return section?.toLowerCase() === PROFILE_SECTION && name === active ? name : undefined;
}

/** A change that is meant for a profile must not go to the top level, which all profiles share. */
export function refuseUnknownProfile({ tree, report }: Session): void {
  const errors = report.errors.filter(({ path }) => path && path === tree.profileOption?.path);
  if (errors.length > 0) throw failure(tree, Object.assign(report, { errors }));
}

/** An item by which some profile, active or not, changes an element of `list` from `index` on. */
function profilePatch(
  { bindings }: Resolved,
  list: ListNode,
  index: number,
): ConfigItem | undefined {
  const head = fold([PROFILE_SECTION, ...list.parents].join('.'));
  const isPatch = ({ parents: [section = '', , ...keys] }: ConfigItem): boolean =>
    Number(keys[list.parents.length]) >= index &&
    fold([section, ...keys.slice(0, list.parents.length)].join('.')) === head;
  return bindings.flatMap(({ layer }) => layer.items.find(isPatch) ?? [])[0];
}

/** Where the value of `key` is read from, or would be. */
export function placeFor(session: Session, root: Resolved, key: string, named?: string): Place {
  const { tree } = session;
  const holder = holderOf(root, key);
  const file = named ?? holder?.item.origin.name ?? highestFile(session, root);
  if (file === undefined)
    throw configError('required', `${tree.name} has no default file: name one with --file`);
  const profile = holder?.item.origin.name === file ? profileOf(tree, root, holder) : undefined;
  return { file, profile };
}

/** Turns the indexes of a key, which count the elements of all layers, into those of one place. */
export class Renumbering {
  /** The lists whose elements the place can only change by index, as it has none of its own. */
  readonly inherited = new Set<ListNode>();

  readonly replacing = new Set<ListNode>();

  constructor(
    private readonly tree: Tree,
    private readonly root: Resolved,
    private readonly place: Place,
  ) {}

  keyFor(key: string, unset: boolean): string {
    const parts = key.split('.');
    for (const head of headsOf(key)) {
      const at = head.split('.').length;
      const found = isIndex(parts[at]) ? lookUp(this.root, head, true) : undefined;
      const { node, record, option, value, data } = found ?? {};
      if (node?.kind === 'list' && !node.isKeyed && record!.holder !== node) {
        const [outcome, index] = [record!.lists[node.slot]!, Number(parts[at])];
        if (unset && at === parts.length - 1) this.beforeRemoving(node, outcome, index);
        parts[at] = String(this.indexIn(node, outcome, index));
      } else if (option?.leaf.type.shape === 'scalar' && Array.isArray(value) && !this.holds(data))
        this.refuse(`${option.leaf.path} has an array that is not in`, 'give the whole array');
    }
    return parts.join('.');
  }

  private holds(data: Data | undefined): boolean {
    const { file, profile } = this.place;
    return data?.item.origin.name === file && profileOf(this.tree, this.root, data) === profile;
  }

  private refuse(subject: string, cure: string): never {
    throw configError('count', printable(`${subject} ${this.place.file}: ${cure}`));
  }

  private beforeRemoving(
    list: ListNode,
    { kept, replaced, elements }: ListOutcome,
    index: number,
  ): void {
    const own = kept.find(({ parts }) => this.holds(parts[0]));
    const { isPreset, bindings } = elements[index] ?? {};
    if (!isPreset && bindings?.length === 1 && bindings[0]!.isPatch && elements[index + 1])
      this.refuse(
        `${list.path}.${index} would leave a gap in the numbers of`,
        'remove the later ones first',
      );
    if (!own?.elements) return;
    if (replaced.length > 0) this.replacing.add(list);
    const higher = kept.slice(kept.indexOf(own) + 1).flatMap(({ patches }) => [...patches]);
    const [, patch] = higher.find(([key]) => Number(key) >= index) ?? [];
    const other = this.place.profile === undefined && profilePatch(this.root, list, index);
    const item = patch?.tables[0]!.item ?? other;
    if (!item) return;
    const by = describeOrigin(item.origin);
    this.refuse(`${by} would then change another element of ${list.path} in`, 'remove that first');
  }

  private indexIn(list: ListNode, outcome: ListOutcome, index: number): number {
    const { elements, kept, replaced } = outcome;
    const { length } = elements;
    const own = [...kept, ...replaced].find(({ parts }) => this.holds(parts[0]));
    if (own?.elements && !kept.includes(own)) return index;
    if (index > length) {
      const message = `${list.path} has ${plural(length, 'element')}, so the next index is ${length}`;
      throw configError('count', message);
    }
    const first = (at: number): Data | undefined => elements[at]?.bindings[0]?.tables[0];
    if (!own?.elements) {
      const isLower = elements[0]?.isPreset || (first(0) && isInFile(first(0)!));
      if (isLower) this.inherited.add(list);
      return index;
    }
    if (list.settings.merge !== 'append' || kept.length === 1) return index;
    if (own.patches.size > 0)
      this.refuse(`${list.path} is both added to and changed in`, 'make the change by hand');
    const local = own.elements.findIndex((one) => one === elements[index]?.bindings[0]);
    if (local >= 0 || index === length) return local >= 0 ? local : own.elements.length;
    const from = describeOrigin(first(index)!.item.origin);
    this.refuse(`${list.path}.${index} is from ${from}, and not in`, 'change it there');
  }
}
