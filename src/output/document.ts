'use late';

import type { ConfigDocument } from '../base/document.js';
import { type Dictionary, own } from '../base/objects.js';
import type { WriteOptions } from '../definition/settings.js';
import { isTouched } from '../evaluate/presence.js';
import { type Evaluator, quietEvaluator } from '../evaluate/records.js';
import type { Resolved } from '../evaluate/resolved.js';
import { chooseFormat } from '../formats/formats.js';
import { nestUnder } from '../formats/write.js';
import type { Surroundings } from '../host/paths.js';
import { writeEscaped } from '../sources/expansion/escaping.js';
import { sharedBy } from '../merge/uses.js';
import type {
  CommandNode,
  Container,
  LeafNode,
  ListNode,
  SectionNode,
  Tree,
} from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { sameValue } from '../values/plain.js';
import {
  type Body,
  isWrittenWhole,
  OptionWriter,
  type Purpose,
  type Subject,
} from './option-writer.js';

/** A dotted or quoted path, as in a TOML header. */
function prefixPath(prefix: string): string[] {
  return Array.from(prefix.matchAll(/"([^"]*)"|[^.]+/g), ([part, quoted]) => quoted ?? part);
}

/** Whether something of the list's default would show, if these elements only changed it by index. */
function hidesDefault(list: ListNode, elements: readonly Resolved[]): boolean {
  const presets = (list.settings.default ?? []) as readonly Dictionary[];
  return presets.some((preset, index) => {
    const element = elements[index];
    const isUnset = ({ key, slot, parent }: LeafNode): boolean =>
      own(preset, parent === list ? key : parent.key) !== undefined &&
      element!.outcomes[slot]!.winners.length === 0;
    return !element || (!element.isPreset && list.leaves.some(isUnset));
  });
}

/** Decides what a file says; a format decides how. */
class DocumentBuilder {
  private readonly dormant: Evaluator;
  private readonly writer: OptionWriter;

  constructor(
    private readonly tree: Tree,
    private readonly options: WriteOptions,
    surroundings: Surroundings,
    private readonly purpose: Purpose,
  ) {
    this.dormant = quietEvaluator(tree, surroundings);
    this.writer = new OptionWriter(tree, options, surroundings, purpose);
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
    for (const child of subject.resolved.membersOf(container)) {
      if (child.kind === 'leaf') this.writer.write(subject, child, body);
      else if (child.kind === 'section') this.section(subject, child, body);
      else if (child.isKeyed) this.map(subject, child, body);
      else this.list(subject, child, body);
    }
    if (container.kind === 'command') this.commands(subject, container, body);
    // A copy has no spare room, and there may be very many small tables.
    return { entries: body.entries.slice(), tables: body.tables };
  }

  private section(subject: Subject, section: SectionNode, body: Body): void {
    const { resolved, described } = subject;
    const { name, variants, settings, children } = section;
    const isAbsent = resolved.absent?.has(section);
    const comment = described ? section.description : undefined;
    const inner = this.body(subject, section);
    // An optional section is there by its header alone.
    const significant = !isAbsent && !!settings.optional && !variants;
    const commented = significant && resolved.isDerived && !isTouched(resolved.bindings, section);
    if (inner.entries.length + inner.tables.length > 0 || (significant && !commented))
      body.tables.push({ name, ...inner, comment, significant, commented });
    if (
      !this.writer.withDefaults ||
      section.hidden ||
      !(isAbsent || (variants && this.purpose === 'starter'))
    )
      return;
    // What is not there is shown as comments, for people to copy.
    const tag = variants && (children[0] as LeafNode);
    const chosen = tag && resolved.outcomes[tag.slot]!.value;
    const presets = tag
      ? [...variants.keys()].filter((one) => one !== chosen).map((one) => ({ [tag.key]: one }))
      : [{}];
    for (const [index, preset] of presets.entries()) {
      const sample = this.body(
        { resolved: this.dormant.sample(resolved, section, preset), described },
        section,
      );
      if (sample.entries.length + sample.tables.length > 0)
        body.tables.push({
          name,
          ...sample,
          comment: isAbsent && index === 0 ? comment : undefined,
          commented: true,
        });
    }
  }

  private list({ resolved, peers = [], described }: Subject, list: ListNode, body: Body): void {
    const valuesIn = (use: Resolved): unknown =>
      use.lists[list.slot]!.elements.map(({ values }) => values);
    const { elements, data, kept } = resolved.lists[list.slot]!;
    if (this.purpose === 'conversion' && kept.length === 1 && !kept[0]!.elements) {
      // These change the elements of lower layers, which a whole list would replace.
      const tables = Array.from(kept[0]!.patches, ([name, patch]) => {
        const element = this.dormant.element(list, resolved, Number(name), { bindings: [patch] });
        const inner = this.body({ resolved: element, described }, list);
        return { name, ...inner, verbatim: true, significant: true };
      });
      return void body.tables.push({ name: list.name, entries: [], tables });
    }
    const isSet =
      !!data ||
      (resolved.isPreset &&
        isWrittenWhole(resolved) &&
        (elements.length > 0 || !!list.settings.default));
    const agreed = peers.every((peer) => sameValue(valuesIn(peer), valuesIn(resolved)));
    if (!list.configurable || !agreed || (!isSet && (!this.writer.withDefaults || list.hidden)))
      return;
    const { name, settings, expected } = list;
    const comment = described
      ? [list.description, settings.required ? 'Required.' : ''].filter(Boolean).join('\n')
      : undefined;
    if (isSet && elements.length === 0) return void body.entries.push({ name, value: [], comment });
    const isRisky =
      !!settings.required ||
      this.writer.risks.ofList(resolved, list) ||
      elements.length < expected.min ||
      elements.length > expected.max;
    // An empty list is shown as one element for people to copy.
    const shown =
      elements.length > 0 ? elements : [this.dormant.element(list, resolved, 0, { bindings: [] })];
    const commented =
      !isSet && (elements.length === 0 || !!this.options.commentDefaults || isRisky);
    const replaces = isSet && hidesDefault(list, elements);
    for (const [index, element] of shown.entries()) {
      const inner = this.body({ resolved: element, described: described && index === 0 }, list);
      body.tables.push({
        name,
        ...inner,
        element: true,
        ...(replaces && { replaces }),
        commented,
        comment: index === 0 ? comment : undefined,
      });
    }
  }

  private map({ resolved, described }: Subject, map: ListNode, body: Body): void {
    const { elements } = resolved.lists[map.slot]!;
    const showsDefaults = this.writer.withDefaults && !map.hidden;
    const isSet = ({ bindings }: Resolved): boolean =>
      bindings.length > 0 || isWrittenWhole(resolved);
    const sample = (): Resolved =>
      this.dormant.element(map, resolved, 0, { name: 'NAME', bindings: [] });
    const shown =
      elements.length === 0 && showsDefaults
        ? [sample()]
        : elements.filter((one) => showsDefaults || isSet(one));
    const isRisky =
      !!this.options.commentDefaults ||
      !!map.settings.required ||
      this.writer.risks.ofList(resolved, map);
    const tables = shown.map((record, index) => ({
      name: String(record.index),
      verbatim: true,
      ...this.body({ resolved: record, described: described && index === 0 }, map),
      comment: described && index === 0 ? map.description : undefined,
      significant: true,
      commented: elements.length === 0 || (!isSet(record) && isRisky),
    }));
    if (map.configurable && tables.length > 0)
      body.tables.push({ name: map.name, entries: [], tables });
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
          (!this.writer.withDefaults || command.hidden));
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
  const format = chooseFormat(options.format, config?.default ?? config?.files?.flat()[0], config);
  const document = buildDocument(tree, root, options, surroundings, purpose);
  return config?.expand ? writeEscaped(format, document) : format.write(document);
}
