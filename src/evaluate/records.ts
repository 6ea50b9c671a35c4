import { Budget, WEIGHT } from '../base/budget.js';
import { type Dictionary, own, put } from '../base/objects.js';
import { describeCount, plural } from '../base/text.js';
import { deprecation } from '../bind/deprecation.js';
import { disabled } from '../bind/extras.js';
import type { Data } from '../data/data.js';
import type { Surroundings } from '../host/paths.js';
import { type Element, layersOf, type MergedList, mergeList } from '../merge/elements.js';
import { stackOf } from '../merge/options.js';
import { mergeRecords } from '../merge/records.js';
import { mergeUse, sharedBy, type Use } from '../merge/uses.js';
import { atKey, Report, type Veil } from '../report/report.js';
import type {
  CommandNode,
  Container,
  LeafNode,
  ListNode,
  Node,
  SectionNode,
  Tree,
} from '../tree/nodes.js';
import { NONE } from '../tree/nodes.js';
import { headerOf, defaultOf, enabledByDefault } from '../tree/query.js';
import { hasKeys } from '../values/type.js';
import { Constraints } from './constraints.js';
import { acceptsDerived, deriveDefaults } from './derive.js';
import { Enabling } from './enabling.js';
import { evaluateOption } from './option.js';
import { presentMembers, presetFor } from './presence.js';
import { adopt } from './presets.js';
import { Reading } from './reading.js';
import { Resolved } from './resolved.js';
import { Soundness } from './soundness.js';

/** What evaluating is told of a parse besides its layers. */
export interface Circumstances {
  readonly tree: Tree;
  readonly surroundings: Surroundings;
  /** The arguments, for those that turn out to be extras. */
  readonly args: readonly string[];
  readonly report: Report;
  /** For each use, which groups and commands `onStart` left switched on. */
  readonly switched?: ReadonlyMap<Use, (node: Node) => boolean> | undefined;
}

/** Makes the values of the app, its commands and its section lists. One that fails is `undefined`. */
export class Evaluator {
  constructor(private readonly context: Circumstances) {}

  use(use: Use, parent?: Resolved): Resolved {
    const { command, bindings, triggers, uses } = use;
    const { switched, surroundings, report } = this.context;
    const resolved = new Resolved(command, parent, command.path, bindings);
    resolved.triggers = triggers;
    const isOn = switched?.get(use);
    const isAllOn =
      !isOn && command.groups.length === 0 && command.commands.every(enabledByDefault);
    const enabling = isAllOn
      ? undefined
      : new Enabling(use, isOn ?? enabledByDefault, surroundings);
    if (enabling) resolved.isOn = enabling.isOn;
    const derived = command.settings.derive && this.derive(resolved, enabling);
    resolved.isDerived = !!derived;
    resolved.isUnderived = !!command.settings.derive && !derived;
    resolved.values = this.record(resolved, command, derived, enabling)!;
    if (uses.length === 0) return resolved;
    const tablesOf = (inner: Use): Data[] => inner.triggers.map(({ table }) => table);
    resolved.uses = uses
      .filter((inner) => !enabling || !this.isOff(inner.command, tablesOf(inner), enabling))
      .map((inner) => {
        const { deprecated } = inner.command.settings;
        if (deprecated)
          report.warn(deprecation('deprecated', inner.command, deprecated, tablesOf(inner)[0]!));
        return this.use(inner, resolved);
      });
    return resolved;
  }

  /** The values that a command would have if it were used. */
  unused(command: CommandNode, parent: Resolved, storedOnly: boolean): Resolved {
    const shared = sharedBy(parent.bindings, command);
    const bindings = shared.filter(({ layer }) => layer.conventions.stored || !storedOnly);
    return this.use(mergeUse(command, bindings), parent);
  }

  element(
    list: ListNode,
    parent: Resolved,
    place: number,
    { name, bindings, preset }: Element,
    isDerived = false,
  ): Resolved {
    const index = name ?? place;
    const element = new Resolved(list, parent, `${parent.pathOf(list)}.${index}`, bindings);
    element.index = index;
    element.isPreset = preset !== undefined;
    element.isDerived = isDerived;
    element.values = this.record(element, list, preset)!;
    return element;
  }

  /** A record in which nothing is set, but that has this optional or variant section. */
  sample({ holder, parent, path }: Resolved, section: SectionNode, preset: Dictionary): Resolved {
    const resolved = new Resolved(holder, parent, path, NONE);
    this.record(resolved, section, preset);
    return resolved;
  }

  /** Evaluates a use once by the declared defaults alone, to give those values to its `derive`. */
  private derive(
    { holder, parent, path, bindings, isOn }: Resolved,
    enabling?: Enabling,
  ): Dictionary | undefined {
    const { tree, report: told } = this.context;
    const report = new Report(new Budget(told.budget.limit, told.budget.spent));
    const first = Object.assign(new Resolved(holder, parent, path, bindings), { isOn });
    first.values = new Evaluator({ ...this.context, report }).record(
      first,
      holder,
      undefined,
      enabling,
    )!;
    new Constraints(tree, undefined, report).check(first);
    return deriveDefaults(tree, first, new Soundness([...told.errors, ...report.errors]));
  }

  /** Turns what was said of a disabled member into extras. */
  private isOff(node: Node, said: readonly Data[], enabling: Enabling): boolean {
    if (enabling.isOn(node)) return false;
    for (const data of said) disabled(this.context, data, node, enabling.reason(node));
    return true;
  }

  private record(
    resolved: Resolved,
    container: Container,
    preset: Dictionary | undefined,
    enabling?: Enabling,
  ): Dictionary | undefined {
    const isConditional =
      container.kind === 'section' && (container.settings.optional || container.variants);
    const members = isConditional
      ? presentMembers(resolved, container, preset, this.context)
      : container.children;
    if (!members) return undefined;
    const values: Dictionary = {};
    const fitting = isConditional && preset ? presetFor(resolved, container, preset) : preset;
    for (const child of members) {
      const given = fitting && own(fitting, child.key);
      let value: unknown;
      if (child.kind === 'leaf') value = this.option(resolved, child, given, enabling);
      else if (child.kind === 'section')
        value = this.record(resolved, child, given as Dictionary | undefined, enabling);
      else value = this.list(resolved, child, given, enabling);
      put(values, child.key, value);
    }
    return Object.freeze(values);
  }

  private option(
    resolved: Resolved,
    leaf: LeafNode,
    preset: unknown,
    enabling?: Enabling,
  ): unknown {
    const { surroundings, report } = this.context;
    const { deprecated } = leaf.settings;
    const stack = stackOf(resolved.bindings, leaf);
    const isDerived =
      resolved.isDerived &&
      preset !== undefined &&
      acceptsDerived(
        new Reading(leaf, resolved.pathOf(leaf), surroundings, report),
        preset,
        stack.length === 0 || hasKeys(leaf.type),
      );
    const base =
      preset === undefined || isDerived !== resolved.isDerived ? defaultOf(leaf) : preset;
    const said = enabling && stack.flat().map(({ data }) => data);
    if (stack.length === 0 || (said && this.isOff(leaf, said, enabling))) {
      const value = adopt(leaf.type, base, surroundings);
      if (leaf.secret) report.secrets.push(value);
      resolved.outcomes[leaf.slot] = {
        value,
        stack: NONE,
        winners: NONE,
        base,
        isDerived,
        report,
      };
      return value;
    }
    if (deprecated)
      for (const [first] of stack)
        report.warn(deprecation('deprecated', leaf, deprecated, first!.data));
    const reading = new Reading(leaf, resolved.pathOf(leaf), surroundings, report);
    const outcome = (resolved.outcomes[leaf.slot] = evaluateOption(reading, stack, base));
    outcome.isDerived = isDerived;
    outcome.report = report;
    if (leaf.secret || outcome.winners.at(-1)?.[0]!.data.item.sensitive)
      report.secrets.push(outcome.value);
    return outcome.value;
  }

  private list(parent: Resolved, list: ListNode, given: unknown, enabling?: Enabling): unknown {
    let layers = layersOf(parent.bindings, list);
    const said = layers.map(({ parts }) => parts[0]!);
    if (enabling && this.isOff(list, said, enabling)) layers = [];
    const presets = given ?? list.settings.default;
    const merged = list.isKeyed
      ? mergeRecords(layers, presets as Record<string, Dictionary> | undefined)
      : mergeList(list, layers, (presets ?? NONE) as Dictionary[]);
    const data = layers.at(-1)?.parts[0];
    this.checkLength(list, parent.pathOf(list), merged, data);
    const weight = WEIGHT.member * Math.max(2, list.leaves.length + 2 * list.lists.length);
    this.context.report.budget.spend(weight * merged.elements.length, data?.item.origin);
    const elements = merged.elements.map((element, index) =>
      this.element(list, parent, index, element, parent.isDerived && given !== undefined),
    );
    parent.setList(list, { elements, data, kept: merged.kept, replaced: merged.replaced });
    if (!list.isKeyed) return Object.freeze(elements.map(({ values }) => values));
    return Object.freeze(Object.fromEntries(elements.map(({ index, values }) => [index, values])));
  }

  private checkLength(list: ListNode, path: string, merged: MergedList, data?: Data): void {
    const { report } = this.context;
    for (const { patch, length } of merged.gaps) {
      const table = patch.tables[0]!;
      const message = (veil: Veil): string =>
        `${veil.name(table)}: ${path} has ${plural(length, 'element')}, so the next index is ${length}`;
      report.fail(atKey(table, 'count', message, path));
    }
    const [table] = merged.kept[0]?.elements?.[0]?.tables ?? [];
    if (table && !table.declared && (merged.replaced.length > 0 || list.settings.default)) {
      const message = `${path} is replaced by this one element: write an index to change an element, or ${headerOf(list)} to replace all`;
      report.warn(atKey(table, 'ambiguous', message, path));
    }
    const { min, max } = list.expected;
    const { length } = merged.elements;
    if (!data || (length >= min && length <= max)) return;
    const message = `${path} takes ${describeCount(min, max, list.isKeyed ? 'record' : 'element')}, not ${length}`;
    report.fail(atKey(data, 'count', message, path));
  }
}

/** For values that no parse asked for, such as an unused command's: their faults concern nobody. */
export function quietEvaluator(tree: Tree, surroundings: Surroundings): Evaluator {
  return new Evaluator({ tree, surroundings, args: NONE, report: new Report() });
}
