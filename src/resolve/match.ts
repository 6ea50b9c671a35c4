import { CLOSE, isInputArray, isMarker } from '../base/item.js';
import { startsWith } from '../base/objects.js';
import type { Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import type { Mention } from '../convert/raw.js';
import { findKey, isDefaultSection, isName, picksElement } from '../tree/file-keys.js';
import type { NamedItem } from '../tree/items.js';
import { type CommandNode, type Container, type ListNode, type Name, NONE } from '../tree/nodes.js';
import { lifecycleWarning } from './lifecycle.js';
import { type ListClaim, Scope, type Trigger } from './scope.js';
import type { Strays } from './strays.js';

/** Where an item's `parents` lead. */
interface Place {
  readonly container: Container;
  readonly scope: Scope;
  /** How many parts of the path lead to `container`. */
  readonly depth: number;
  /** The option that the next part names, if the path goes on inside one. */
  readonly option?: Name | undefined;
  /** It is inside a section list that config files may not set. */
  readonly locked?: ListNode | undefined;
}

/** The latest use of a command in this layer, and whether keys still go to it. */
interface Use {
  readonly trigger: Trigger;
  open: boolean;
}

function holdsKeys({ leaf: { type } }: Name): boolean {
  return type.shape !== 'scalar' || type.family === 'schema';
}

/** Files one layer's items under the options, section lists and commands that they name. */
export class Matcher {
  private readonly uses = new Map<Scope, Map<CommandNode, Use>>();
  /** Neighbouring items mostly share one `parents` array. */
  private cached: { parents: readonly string[]; place: Place } | undefined;
  /** An unknown header, to be reported unless a key under it is. */
  private unknown: { item: NamedItem; place: Place } | undefined;

  constructor(
    private readonly root: CommandNode,
    private readonly top: Scope,
    private readonly layer: Layer,
    private readonly rank: number,
    private readonly strays: Strays,
    private readonly report: Report,
  ) {}

  match(): void {
    for (const item of this.layer.items) {
      if (this.unknown) this.settleUnknown(item);
      if (isMarker(item)) this.marker(item);
      else this.value(item);
    }
    this.settleUnknown(undefined);
  }

  private settleUnknown(next: NamedItem | undefined): void {
    if (!this.unknown) return;
    const { item, place } = this.unknown;
    this.unknown = undefined;
    const hasContents =
      next && startsWith(next.parents, item.parents) && !(isMarker(next) && next.name === CLOSE);
    if (!hasContents) this.strays.unknownKey(item, place.container, place.depth);
  }

  private value(item: NamedItem): void {
    const { parents } = item;
    if (this.cached?.parents !== parents) this.cached = { parents, place: this.walk(item, false) };
    const { place } = this.cached;
    const { container, scope, depth, option, locked } = place;
    if (locked) return this.strays.notConfigurable(item, locked);
    if (option && holdsKeys(option))
      return this.claim(scope, item, option, [...parents.slice(depth + 1), item.name]);
    const target =
      depth < parents.length ? undefined : (item.target ?? findKey(container, item.name, false));
    if (!target) return this.strays.unknownKey(item, container, depth);
    if (isName(target)) return this.claim(scope, item, target, NONE);
    const [only] = item.inputs;
    const isEmptyArray = item.inputs.length === 1 && isInputArray(only) && only.length === 0;
    if (target.kind !== 'list' || !isEmptyArray) return this.strays.valueForTable(item, target);
    if (this.isLocked(target)) return this.strays.notConfigurable(item, target);
    this.listClaim(scope, target, item).elements ??= [];
  }

  private marker(item: NamedItem): void {
    this.cached = undefined;
    if (item.name === CLOSE) return this.close(item);
    const place = this.walk(item, true);
    const { scope, depth, option, locked } = place;
    if (locked) this.strays.notConfigurable(item, locked);
    else if (option && (holdsKeys(option) || (item.inline && depth === item.parents.length - 1))) {
      this.claim(scope, item, option, item.parents.slice(depth + 1));
    } else if (depth < item.parents.length) this.unknown = { item, place };
  }

  private close(item: NamedItem): void {
    if (this.uses.size > 0) this.walk(item, false);
  }

  /** Follows an item's `parents`. A header starts what it names, and uses the commands on its way. */
  private walk(item: NamedItem, opens: boolean): Place {
    const { parents } = item;
    let container: Container = this.root;
    let scope = this.top;
    let depth = this.layer.kind === 'config' && isDefaultSection(container, parents[0]) ? 1 : 0;
    for (; depth < parents.length; depth++) {
      const target = findKey(container, parents[depth]!, true);
      if (!target || isName(target)) return { container, scope, depth, option: target };
      const isLast = depth === parents.length - 1;
      if (target.kind === 'command') scope = this.commandScope(scope, target, item, opens, isLast);
      else if (target.kind === 'list') {
        const isClosing = !opens && isMarker(item);
        if (isClosing || this.isLocked(target)) return { container, scope, depth, locked: target };
        const claim = this.listClaim(scope, target, item);
        const picks = picksElement(target, parents[depth + 1]);
        scope = picks
          ? this.patch(claim, Number(parents[++depth]), item)
          : this.element(claim, item, opens && isLast);
      }
      container = target;
    }
    return { container, scope, depth };
  }

  private isLocked(list: ListNode): boolean {
    return !list.configurable && this.layer.kind === 'config';
  }

  private commandScope(
    scope: Scope,
    command: CommandNode,
    item: NamedItem,
    opens: boolean,
    isLast: boolean,
  ): Scope {
    let use = this.uses.get(scope)?.get(command);
    const triggers =
      opens &&
      !item.passive &&
      (isLast || !item.inline) &&
      (this.layer.kind === 'argv' || command.grammar.configurable);
    if (triggers) {
      const adopts = use?.trigger.own?.implied && !item.element;
      if (!use || (isLast && !adopts)) use = this.trigger(scope, command, item, !isLast);
      else if (isLast) use.trigger.own!.implied = false;
      use.open = true;
    }
    const inner = (use?.open && use.trigger.own) || scope.sharedBy(command);
    if (use && isLast && isMarker(item) && !opens) use.open = false;
    return inner;
  }

  private trigger(scope: Scope, command: CommandNode, item: NamedItem, implied: boolean): Use {
    const own = command.settings.repeatable ? new Scope(item) : undefined;
    if (own) own.implied = implied;
    const use = { trigger: { command, own, item, layer: this.layer, rank: this.rank }, open: true };
    (scope.triggers ??= []).push(use.trigger);
    if (!this.uses.has(scope)) this.uses.set(scope, new Map());
    this.uses.get(scope)!.set(command, use);
    return use;
  }

  private listClaim(scope: Scope, list: ListNode, item: NamedItem): ListClaim {
    const claims = ((scope.lists ??= [])[list.slot] ??= []);
    const { layer, rank } = this;
    if (claims.at(-1)?.rank !== rank)
      claims.push({ item, layer, rank, elements: undefined, patches: new Map() });
    return claims.at(-1)!;
  }

  private patch({ patches }: ListClaim, index: number, item: NamedItem): Scope {
    if (!patches.has(index)) patches.set(index, new Scope(item));
    return patches.get(index)!;
  }

  private element(claim: ListClaim, item: NamedItem, starts: boolean): Scope {
    const elements = (claim.elements ??= []);
    let last = elements.at(-1);
    if (!last || (starts && (item.element || !last.implied))) {
      elements.push((last = new Scope(item)));
      last.implied = true;
    }
    if (starts) last.implied = false;
    return last;
  }

  private claim(scope: Scope, item: NamedItem, name: Name, keys: readonly string[]): void {
    const { leaf } = name;
    const { layer, rank } = this;
    const { retired } = leaf.settings;
    if (retired) return this.report.warn(lifecycleWarning('retired', leaf, retired, item));
    if (!leaf.configurable && layer.kind === 'config')
      return this.strays.notConfigurable(item, leaf);
    const mention: Mention = { item, name, layer, keys };
    const claims = scope.claims[leaf.slot];
    const last = claims?.[claims.length - 1];
    if (last?.rank === rank) last.mentions.push(mention);
    else if (claims) claims.push({ rank, mentions: [mention] });
    else scope.claims[leaf.slot] = [{ rank, mentions: [mention] }];
  }
}
