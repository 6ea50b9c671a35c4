'use late';

import type { ConfigDocument, ConfigEntry, ConfigTable, Plain } from '../base/format.js';
import type { WriteOptions } from '../definition/settings.js';
import { type Trace, traceOf } from '../evaluate/lookup.js';
import { type Evaluator, quietEvaluator } from '../evaluate/records.js';
import type { Outcome, Resolved } from '../evaluate/resolved.js';
import { chooseFormat } from '../formats/formats.js';
import { nestUnder } from '../formats/write.js';
import type { Surroundings } from '../host/paths.js';
import { sharedBy } from '../merge/uses.js';
import type { CommandNode, Container, LeafNode, ListNode, Node, Tree } from '../tree/nodes.js';
import { defaultOf, enclosing, isFlag, PROFILE_SECTION, writtenKeyOf } from '../tree/query.js';
import { isPlainTable, sameValue } from '../values/plain.js';
import { holdsByteCounts, holdsFloats, scalarsOf, type ValueType } from '../values/type.js';
import { factsLine } from './facts.js';
import { isHidden, isSecret } from './secrets/values.js';
import { asGiven, toWritable, type Writable } from './writable.js';

type Body = { entries: ConfigEntry[]; tables: ConfigTable[] };

/**
 * A starter file has no parse behind it; a conversion keeps relative paths as they were written; a
 * display also leaves out what only may be a secret.
 */
type Purpose = 'settings' | 'starter' | 'conversion' | 'display';

/** One use or element to write. */
interface Subject {
  readonly resolved: Resolved;
  /** Further uses that the same table serves: only what they all agree on can be written. */
  readonly peers?: readonly Resolved[];
  /** Descriptions are given once, not for every element. */
  readonly described: boolean;
}

/** A dotted or quoted path, as in a TOML header. */
function prefixPath(prefix: string): string[] {
  return Array.from(prefix.matchAll(/"([^"]*)"|[^.]+/g), ([part, quoted]) => quoted ?? part);
}

/** A map without the keys that only its default has. */
function keysSet(type: ValueType, plain: Plain, trace: Trace): Plain {
  if (type.shape !== 'map' || !isPlainTable(plain)) return plain;
  const set = Object.entries(plain).filter(([key]) => trace.under(key).given.length > 0);
  return Object.fromEntries(
    set.map(([key, member]) => [key, keysSet(type.element, member, trace.under(key))]),
  );
}

/** Decides what a file says; a format decides how. */
class DocumentBuilder {
  private readonly dormant: Evaluator;
  private readonly withDefaults: boolean;
  /** What groups need: setting it may make their required members bind. */
  private readonly needed = new Set<Node>();

  constructor(
    private readonly tree: Tree,
    private readonly options: WriteOptions,
    private readonly surroundings: Surroundings,
    private readonly purpose: Purpose,
  ) {
    this.dormant = quietEvaluator(tree, surroundings);
    this.withDefaults = !!(options.defaults ?? options.commentDefaults);
    const collect = ({ groups, commands }: CommandNode): void => {
      for (const { needs } of groups) for (const node of needs) this.needed.add(node);
      commands.forEach(collect);
    };
    collect(tree.root);
  }

  build(root: Resolved): ConfigDocument {
    const { descriptions = false, schema, prefix = '' } = this.options;
    const body = this.body({ resolved: root, described: descriptions }, root.holder);
    const profile = this.tree.profileOption && root.outcomes[this.tree.profileOption.slot]!;
    // Its values are merged in already, but the name must stay known.
    if (profile?.winners.length && profile.value) {
      // One key cannot be both a value and a table, and any letter case reads.
      body.entries = body.entries.map((entry) =>
        entry.name === PROFILE_SECTION ? { ...entry, name: 'Profile' } : entry,
      );
      const own = body.tables.find(({ name }) => name === PROFILE_SECTION);
      body.tables = body.tables.filter((table) => table !== own);
      const chosen = {
        name: String(profile.value),
        verbatim: true,
        entries: [],
        tables: [],
        significant: true,
      };
      const tables = [...(own?.tables ?? []), chosen];
      body.tables.push({ name: PROFILE_SECTION, entries: [], ...own, tables });
    }
    return nestUnder(prefixPath(prefix), {
      name: '',
      ...body,
      comment: descriptions ? root.holder.description : undefined,
      schema,
    });
  }

  private body(subject: Subject, container: Container): Body {
    const body: Body = { entries: [], tables: [] };
    for (const child of container.children) {
      if (child.kind === 'leaf') this.leaf(subject, child, body);
      else if (child.kind === 'list') this.list(subject, child, body);
      else {
        const inner = this.body(subject, child);
        const comment = subject.described ? child.description : undefined;
        if (inner.entries.length + inner.tables.length > 0)
          body.tables.push({ name: child.name, ...inner, comment });
      }
    }
    if (container.kind === 'command') this.commands(subject, container, body);
    return body;
  }

  /** Whether being set, instead of left to its default, could break a constraint. */
  private isConstrained(node: Node): boolean {
    const constrains = (part: Node): boolean =>
      part.needs.length + part.excludes.length > 0 ||
      this.needed.has(part) ||
      (part.kind === 'group' &&
        (!!part.requireOptions ||
          part.enables.length + part.disables.length > 0 ||
          part.settings.enabled === false));
    return (
      (node.owner?.kind === 'command' && !!node.owner.requireOptions) ||
      [node, ...enclosing(node)].some(constrains)
    );
  }

  private leaf({ resolved, peers = [], described }: Subject, leaf: LeafNode, body: Body): void {
    const outcome = resolved.outcomes[leaf.slot]!;
    const { value, base } = outcome;
    const { required, deprecated, retired } = leaf.settings;
    const isSet = outcome.winners.length > 0 || base !== defaultOf(leaf);
    const agreed = peers.every((peer) => sameValue(peer.outcomes[leaf.slot]!.value, value));
    if (!leaf.configurable || retired || !agreed || (!isSet && (!this.withDefaults || leaf.hidden)))
      return;

    const withheld =
      this.purpose === 'display'
        ? isHidden(this.tree, leaf, outcome)
        : isSecret(leaf, outcome) && !this.options.secrets;
    const { plain, faithful } = withheld
      ? { plain: undefined, faithful: true }
      : this.writable(leaf, outcome);
    const isIdle = isFlag(leaf) && (value === false || (value === 0 && leaf.role === 'count'));
    const mayBeDisabled = enclosing(leaf).some(
      (part) =>
        part.kind === 'group' &&
        (part.settings.enabled === false ||
          part.parent.groups.some(({ disables }) => disables.includes(part))),
    );
    const isRisky =
      !faithful ||
      !!required ||
      !!deprecated ||
      !resolved.isOn(leaf) ||
      mayBeDisabled ||
      (!isIdle && this.isConstrained(leaf));
    const commented = !isSet && (!!this.options.commentDefaults || isRisky);
    const comment = described
      ? [leaf.description, factsLine(leaf)].filter(Boolean).join('\n')
      : required && !isSet
        ? 'Required.'
        : undefined;
    const isPartly =
      plain !== undefined && !this.withDefaults && base !== undefined && base === defaultOf(leaf);
    const written = isPartly ? keysSet(leaf.type, plain, traceOf(leaf, outcome)) : plain;
    this.add(leaf, written, { name: writtenKeyOf(leaf), comment, commented }, body);
  }

  private writable(leaf: LeafNode, outcome: Outcome): Writable {
    // A file for other machines must not hold the absolute paths of this one.
    const keepsPaths =
      this.purpose === 'conversion' && scalarsOf(leaf.type).some(({ family }) => family === 'path');
    if (keepsPaths) return { plain: asGiven(leaf, outcome)[0], faithful: true };
    return toWritable(
      leaf,
      outcome,
      this.purpose === 'starter' ? outcome.base : outcome.value,
      this.surroundings,
    );
  }

  private add({ type }: LeafNode, value: Plain | undefined, part: ConfigEntry, body: Body): void {
    const kinds = {
      float: holdsFloats(type),
      size: holdsByteCounts(type),
    };
    if (value === undefined || !isPlainTable(value))
      return void body.entries.push({ ...part, value, ...kinds });
    const entries = Object.entries(value).map(([name, member]) => ({
      name,
      value: member,
      verbatim: true,
      ...kinds,
    }));
    body.tables.push({ ...part, entries, tables: [], significant: true });
  }

  private list({ resolved, peers = [], described }: Subject, list: ListNode, body: Body): void {
    const valuesIn = (use: Resolved): unknown =>
      use.lists[list.slot]!.elements.map(({ values }) => values);
    const { elements, data } = resolved.lists[list.slot]!;
    const isSet = !!data || (resolved.isPreset && (elements.length > 0 || !!list.settings.default));
    const agreed = peers.every((peer) => sameValue(valuesIn(peer), valuesIn(resolved)));
    if (!list.configurable || !agreed || (!isSet && (!this.withDefaults || list.hidden))) return;
    const { name, settings, expected } = list;
    const comment = described
      ? [list.description, settings.required ? 'Required.' : ''].filter(Boolean).join('\n')
      : undefined;
    if (isSet && elements.length === 0) return void body.entries.push({ name, value: [], comment });
    const isRisky =
      !!settings.required ||
      !resolved.isOn(list) ||
      this.isConstrained(list) ||
      elements.length < expected.min ||
      elements.length > expected.max;
    // An empty list is shown as one element for people to copy.
    const shown =
      elements.length > 0 ? elements : [this.dormant.element(list, resolved, 0, { bindings: [] })];
    const commented =
      !isSet && (elements.length === 0 || !!this.options.commentDefaults || isRisky);
    for (const [index, element] of shown.entries()) {
      const inner = this.body({ resolved: element, described: described && index === 0 }, list);
      body.tables.push({
        name,
        ...inner,
        element: true,
        commented,
        comment: index === 0 ? comment : undefined,
      });
    }
  }

  private commands({ resolved, described, peers }: Subject, level: CommandNode, body: Body): void {
    // Uses that share one table cannot each have commands of their own in it.
    const uses = peers?.length ? [] : resolved.uses;
    const seen = new Set<Container>();
    const commentOn = (command: CommandNode): string | undefined =>
      described && !seen.has(command) ? command.description : undefined;
    for (const use of uses) {
      const command = use.holder as CommandNode;
      if (!command.grammar.configurable) continue;
      const inner = this.body(
        { resolved: use, described: described && !seen.has(command) },
        command,
      );
      body.tables.push({
        name: command.name,
        ...inner,
        comment: commentOn(command),
        command: true,
        significant: true,
        element: command.settings.repeatable,
      });
      seen.add(command);
    }
    for (const command of level.commands) {
      if (seen.has(command)) continue;
      const [first, ...others] = uses.filter(({ holder }) => holder === command);
      const isLeftOut =
        this.options.defaults === 'active' ||
        (sharedBy(resolved.bindings, command).length === 0 &&
          (!this.withDefaults || command.hidden));
      if (!first && isLeftOut) continue;
      const use = first ?? this.dormant.unused(command, resolved, true);
      const inner = this.body({ resolved: use, peers: others, described }, command);
      if (inner.entries.length + inner.tables.length === 0) continue;
      body.tables.push({
        name: command.name,
        ...inner,
        comment: commentOn(command),
        passive: command.grammar.configurable,
      });
    }
  }
}

export function buildDocument(
  tree: Tree,
  root: Resolved,
  options: WriteOptions,
  surroundings: Surroundings,
  purpose: Purpose,
): ConfigDocument {
  return new DocumentBuilder(tree, options, surroundings, purpose).build(root);
}

export function writeConfig(
  tree: Tree,
  root: Resolved,
  options: WriteOptions,
  surroundings: Surroundings,
  purpose: Purpose = 'settings',
): string {
  const { config } = tree.settings;
  return chooseFormat(options.format, config?.default, config).write(
    buildDocument(tree, root, options, surroundings, purpose),
  );
}
