import { type ConfigItem, inputTexts, isMarker } from '../../base/item.js';
import { closest } from '../../base/suggest.js';
import { fold } from '../../base/text.js';
import type { Assignment, Binding } from '../../data/binding.js';
import { childrenOf, type Data, type Layer } from '../../data/data.js';
import type { Report } from '../../report/report.js';
import { holdsTable } from '../../tree/file-keys.js';
import type { Tree } from '../../tree/nodes.js';
import { commandsBelow, variablesOf } from '../../tree/query.js';
import { namesSecret, secretStem } from '../../tree/secret-names.js';

const PLAIN_KEY = /^[\w.-]{1,40}$/;

/** No blank stands around its separator, as none does inside an encoded secret. */
function isTight({ keyColumn, origin, name, bare }: ConfigItem): boolean {
  return !!bare || keyColumn === undefined || origin.column! <= keyColumn + name.length + 1;
}

/** What the model knows of each item of a parse: whose it is, and whether it may be a secret. */
export class Ledger {
  private owners: Map<ConfigItem, Assignment> | undefined;
  private readonly spills = new Map<Layer, Set<ConfigItem>>();
  private names: Set<string> | undefined;
  private broken: Set<Layer | undefined> | undefined;
  /** Some secret has keys, which a lost or misspelt header makes unknown ones. */
  private readonly hasSecretKeys: boolean;

  constructor(
    private readonly tree: Tree,
    private readonly report: Report,
  ) {
    this.hasSecretKeys = tree.leaves.some(({ secret, names }) => secret && holdsTable(names[0]!));
  }

  /** The option that took an item, with the whole value that the item is part of. */
  ownerOf(item: ConfigItem): Assignment | undefined {
    return this.allOwners().get(item);
  }

  /** The texts of every value that is known to be secret. */
  secretTexts(): string[] {
    const texts: string[] = [];
    for (const [item, { name, data }] of this.allOwners()) {
      if (!name.leaf.secret && !item.sensitive) continue;
      inputTexts(item.inputs, texts);
      if (childrenOf(data) && !isMarker(item)) texts.push(item.name);
    }
    return texts;
  }

  /** Whether the app itself uses this word for an option, section, command or variable. */
  isOwnName(word: string): boolean {
    return this.allNames().has(fold(word));
  }

  /** Whether a key that no option took is surely a key, and no piece of a secret. */
  isSurelyKey(item: ConfigItem, layer: Layer): boolean {
    const { tree, report } = this;
    const keys = isMarker(item) ? item.parents : [...item.parents, item.name];
    if (keys.every((key) => this.isOwnName(key))) return true;
    this.broken ??= new Set(
      report.errors.map((one) => (one.code === 'syntax' ? one.layer : undefined)),
    );
    const [text] = item.inputs;
    // Base64 ends in `=`, which makes the rest of a wrapped line a key with such a value.
    const isPadding = !!item.split && (text === '' || text === '=');
    if (item.bare || isPadding || this.broken.has(layer) || this.spillOf(layer).has(item))
      return false;
    return keys.every((key, index) => {
      if (this.isOwnName(key)) return true;
      const isSlip = (): boolean => !!closest(key, this.allNames());
      const isDoubtful =
        this.hasSecretKeys ||
        secretStem(tree, key) !== undefined ||
        (index > 0 && namesSecret(tree, keys[index - 1]!));
      return PLAIN_KEY.test(key) && (!isDoubtful || isSlip());
    });
  }

  /** The unknown keys right after an unquoted secret, which may have gone on in them. */
  private spillOf(layer: Layer): Set<ConfigItem> {
    let spill = this.spills.get(layer);
    if (spill) return spill;
    this.spills.set(layer, (spill = new Set()));
    let isOpen = false;
    for (const item of layer.items) {
      const owner = this.ownerOf(item);
      if (owner || isMarker(item)) isOpen = !!owner?.name.leaf.secret && !!item.split;
      else if (isOpen && isTight(item)) spill.add(item);
      else isOpen = !!item.split && namesSecret(this.tree, item.name, false);
    }
    return spill;
  }

  private allNames(): Set<string> {
    const { root, leaves } = this.tree;
    return (this.names ??= new Set(
      [
        ...leaves.flatMap((leaf) => [
          leaf.name,
          ...variablesOf(leaf),
          ...leaf.parent.parents,
          ...leaf.formers.flatMap(({ path }) => path.split('.')),
          ...leaf.names.map(({ flag }) => flag),
        ]),
        ...commandsBelow(root).flatMap(({ names }) => names),
        'default',
        'profile',
      ].map(fold),
    ));
  }

  private allOwners(): Map<ConfigItem, Assignment> {
    if (this.owners) return this.owners;
    const owners = (this.owners = new Map<ConfigItem, Assignment>());
    const file = (data: Data, owner: Assignment): void => {
      owners.set(data.item, owner);
      for (const child of childrenOf(data) ?? []) file(child, owner);
    };
    const visit = (binding: Binding): void => {
      for (const said of binding.options) for (const owner of said ?? []) file(owner.data, owner);
      binding.inner().forEach(visit);
    };
    this.report.bindings.forEach(visit);
    return owners;
  }
}
