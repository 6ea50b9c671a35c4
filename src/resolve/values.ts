import { type Dictionary, own, put } from '../base/objects.js';
import { Report } from '../base/report.js';
import { convert } from '../convert/convert.js';
import type { Surroundings } from '../convert/paths.js';
import { adopt } from '../convert/presets.js';
import {
  type CommandNode,
  type Container,
  type LeafNode,
  type ListNode,
  type Node,
  NONE,
} from '../tree/nodes.js';
import { defaultOf, enabledByDefault, isFlag } from '../tree/query.js';
import type { Switches } from '../tree/switches.js';
import { Enabling } from './enabling.js';
import { lifecycleWarning } from './lifecycle.js';
import { type ElementSource, layElements } from './lists.js';
import { isInUse, type ListOutcome, type Outcome, Resolved } from './resolved.js';
import { across, type ListClaim, type Scope, type Stated, type Trigger } from './scope.js';
import type { Strays } from './strays.js';

export interface ResolveContext {
  readonly surroundings: Surroundings;
  readonly switches: Switches;
  readonly strays: Strays;
  readonly report: Report;
  /** Leaves the environment out, as for a command that is not used. */
  readonly filesOnly?: boolean;
}

function claimsOf({ scopes }: Resolved, { slot }: LeafNode): Outcome['claims'] {
  return scopes.length === 1
    ? (scopes[0]!.claims[slot] ?? NONE)
    : across(scopes, ({ claims }) => claims[slot]);
}

function listClaimsOf({ scopes }: Resolved, { slot }: ListNode): readonly ListClaim[] {
  return across(scopes, ({ lists }) => lists?.[slot]);
}

/** The command line's commands come first, then each file's in its written order. */
function triggersOf({ scopes }: Resolved): Trigger[] {
  const triggers = across(scopes, (scope) => scope.triggers);
  return [
    ...triggers.filter(({ layer }) => layer.kind === 'argv'),
    ...triggers.filter(({ layer }) => layer.kind !== 'argv'),
  ];
}

/** Picks, converts and checks the values of the app, its commands and its section lists. */
export class ValueResolver {
  constructor(private readonly context: ResolveContext) {}

  command(
    command: CommandNode,
    parent: Resolved | undefined,
    scopes: readonly Scope[],
    causes: readonly Trigger[],
  ): Resolved {
    const resolved = new Resolved(command, parent, command.path, scopes);
    resolved.triggers = causes;
    const triggers = command.commands.length > 0 ? triggersOf(resolved) : NONE;
    const { switches } = this.context;
    if (causes[0] && causes[0].layer.kind !== 'argv') switches.start(command, 0);
    const isAllOn =
      command.groups.length === 0 &&
      !switches.anySwitched &&
      command.commands.every(enabledByDefault);
    const enabling = isAllOn ? undefined : this.enabling(resolved, command, triggers);
    if (enabling) resolved.isOn = enabling.isOn;
    resolved.values = this.record(resolved, command, undefined, enabling);
    if (triggers.length > 0) resolved.uses = this.uses(resolved, triggers, enabling);
    return resolved;
  }

  element(
    list: ListNode,
    parent: Resolved,
    index: number,
    { scopes, preset }: ElementSource,
  ): Resolved {
    const element = new Resolved(list, parent, `${parent.pathOf(list)}.${index}`, scopes);
    element.index = index;
    element.isPreset = preset !== undefined;
    element.values = this.record(element, list, preset);
    return element;
  }

  private enabling(
    resolved: Resolved,
    command: CommandNode,
    triggers: readonly Trigger[],
  ): Enabling {
    const { switches, surroundings } = this.context;
    const [cause] = resolved.triggers;
    const isFromFile = cause !== undefined && cause.layer.kind !== 'argv';
    const triggered = new Set<Node>(triggers.map((trigger) => trigger.command));
    const isGiven = (node: Node): boolean => {
      if (node.kind === 'list') return listClaimsOf(resolved, node).length > 0;
      if (node.kind !== 'leaf') return triggered.has(node);
      const claims = claimsOf(resolved, node);
      return (
        claims.length > 0 &&
        (!isFlag(node) ||
          isInUse(node, convert(node, '', claims, undefined, surroundings, new Report())))
      );
    };
    // Each use of a repeatable command may have been switched its own way.
    const decide = (): Enabling =>
      new Enabling(
        command,
        (command.settings.repeatable && cause?.item.isOn) || switches.isOn,
        isGiven,
      );
    const enabling = decide();
    const unstarted = command.groups.filter(
      (group) =>
        group.settings.onStart &&
        (isFromFile || !switches.hasStarted(group)) &&
        enabling.isActive(group),
    );
    for (const group of unstarted) switches.start(group, 0);
    return unstarted.length > 0 ? decide() : enabling;
  }

  private uses(
    parent: Resolved,
    triggers: readonly Trigger[],
    enabling: Enabling | undefined,
  ): Resolved[] {
    const uses = new Map<object, Trigger[]>();
    for (const trigger of triggers) {
      const { command, own } = trigger;
      if (this.isOff(parent, command, [trigger], enabling)) continue;
      if (!uses.get(own ?? command)?.push(trigger)) uses.set(own ?? command, [trigger]);
    }
    return Array.from(uses.values(), (causes) => {
      const { command, own, item } = causes[0]!;
      const { deprecated } = command.settings;
      if (deprecated)
        this.context.report.warn(lifecycleWarning('deprecated', command, deprecated, item));
      return this.command(
        command,
        parent,
        [...parent.sharedScopes(command), ...(own ? [own] : [])],
        causes,
      );
    });
  }

  /** Turns what was said of a disabled member into extras. */
  private isOff(
    resolved: Resolved,
    node: Node,
    said: readonly Pick<Stated, 'item' | 'layer'>[],
    enabling: Enabling | undefined,
  ): boolean {
    if (!enabling || enabling.isOn(node)) return false;
    for (const { item, layer } of said) {
      this.context.strays.disabled(
        item,
        layer,
        resolved.holder as CommandNode,
        node.path,
        enabling.reason(node),
      );
    }
    return true;
  }

  private record(
    resolved: Resolved,
    container: Container,
    preset: Dictionary | undefined,
    enabling?: Enabling,
  ): Dictionary {
    const values: Dictionary = {};
    for (const child of container.children) {
      const given = preset && own(preset, child.key);
      let value: unknown;
      if (child.kind === 'leaf')
        value = this.leaf(resolved, child, given ?? defaultOf(child), enabling);
      else if (child.kind === 'section')
        value = this.record(resolved, child, given as Dictionary | undefined, enabling);
      else
        value = this.list(
          resolved,
          child,
          (given ?? child.settings.default ?? NONE) as Dictionary[],
          enabling,
        );
      put(values, child.key, value);
    }
    return Object.freeze(values);
  }

  private leaf(
    resolved: Resolved,
    leaf: LeafNode,
    base: unknown,
    enabling: Enabling | undefined,
  ): unknown {
    const { surroundings, report } = this.context;
    let claims = claimsOf(resolved, leaf);
    if (this.context.filesOnly)
      claims = claims.filter(({ mentions }) => mentions[0]!.layer.kind === 'config');
    if (
      enabling &&
      this.isOff(
        resolved,
        leaf,
        claims.flatMap(({ mentions }) => mentions),
        enabling,
      )
    )
      claims = NONE;
    if (claims.length === 0) {
      const value = adopt(leaf.type, base, surroundings);
      resolved.outcomes[leaf.slot] = { value, claims, winners: NONE, base };
      return value;
    }
    const { deprecated } = leaf.settings;
    if (deprecated)
      for (const { mentions } of claims)
        report.warn(lifecycleWarning('deprecated', leaf, deprecated, mentions[0]!.item));
    const { value, winners } = convert(
      leaf,
      resolved.pathOf(leaf),
      claims,
      base,
      surroundings,
      report,
    );
    resolved.outcomes[leaf.slot] = { value, claims, winners, base };
    return value;
  }

  private list(
    parent: Resolved,
    list: ListNode,
    presets: readonly Dictionary[],
    enabling: Enabling | undefined,
  ): unknown {
    const path = parent.pathOf(list);
    let claims = listClaimsOf(parent, list);
    if (this.context.filesOnly) claims = claims.filter(({ layer }) => layer.kind === 'config');
    if (this.isOff(parent, list, claims, enabling)) claims = NONE;
    const elements = layElements(list, path, claims, presets, this.context.report).map(
      (source, index) => this.element(list, parent, index, source),
    );
    const outcome: ListOutcome = { elements, item: claims.at(-1)?.item };
    parent.lists = [...parent.lists, outcome];
    return Object.freeze(elements.map(({ values }) => values));
  }
}
