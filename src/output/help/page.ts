import { append } from '../../base/objects.js';
import { describeCount } from '../../base/text.js';
import type { HelpEntry, HelpPage, HelpSection, HelpSettings } from '../../definition/help.js';
import { findBuiltin, findFlag } from '../../tree/names.js';
import type { CommandNode, Container, LeafNode, Name, Node, Tree } from '../../tree/nodes.js';
import { enclosing, flagsOf, isOffered, lineageOf } from '../../tree/query.js';
import {
  commandEntry,
  conditionNotes,
  label,
  optionEntry,
  positionalTerm,
  withDefaultFile,
} from './entries.js';

/** So many sections, or two of them among so many options, are too much for one list. */
const MANY_SECTIONS = 3;
const MANY_OPTIONS = 16;

export function helpSettingsOf(command: CommandNode): HelpSettings {
  return lineageOf(command).reduce<HelpSettings>((outer, { settings: { help } }) => {
    return {
      ...outer,
      ...help,
      labels: { ...outer.labels, ...help?.labels },
      typeLabels: { ...outer.typeLabels, ...help?.typeLabels },
      parts: { ...outer.parts, ...help?.parts },
    };
  }, {});
}

/** A command's options in declared order, those of its section lists too. */
export function offeredLeaves(container: Container): LeafNode[] {
  return container.children
    .filter(isOffered)
    .flatMap((child) => (child.kind === 'leaf' ? child : offeredLeaves(child)));
}

/** Its innermost group, else a section that has something to say. */
function headingOf(node: Node): Node | undefined {
  const around = enclosing(node);
  const own =
    around.find(({ kind }) => kind === 'group') ??
    around.find(({ description }) => description !== '');
  const { owner } = node;
  return (
    own ?? (owner?.kind === 'list' ? (owner.description ? owner : headingOf(owner)) : undefined)
  );
}

/** The sections that get a heading though they have no description. */
function crowdedSections(options: readonly LeafNode[]): Set<Node> {
  const inSections = options.filter((leaf) => leaf.parent.kind !== 'command' && !headingOf(leaf));
  const sections = new Set<Node>(inSections.map(({ parent }) => parent));
  const isCrowded =
    options.length >= MANY_OPTIONS
      ? sections.size > 1
      : sections.size >= MANY_SECTIONS && inSections.length >= 2 * MANY_SECTIONS;
  return isCrowded ? sections : new Set();
}

function titleOf(section: Container): string {
  const { parent, name } = section;
  return parent && parent.kind !== 'command' ? `${titleOf(parent)}.${name}` : name;
}

function sectionFor(
  heading: Node,
  entries: readonly HelpEntry[],
  settings: HelpSettings,
): HelpSection {
  if (heading.kind !== 'group') {
    const { description } = heading;
    const title = heading.kind === 'leaf' || description ? heading.name : titleOf(heading);
    return { title, description, entries };
  }
  const bounds = heading.requireOptions;
  const amount = bounds
    ? [`${describeCount(bounds.min, bounds.max, 'option').replace(/ options?$/, '')} of these`]
    : [];
  const notes = [...amount, ...conditionNotes(heading, settings)].map((text) => `[${text}]`);
  return {
    title: heading.settings.title ?? heading.key,
    description: [heading.description, ...notes].join(' ').trim(),
    entries,
  };
}

function sectionsOf<T extends Node>(
  nodes: readonly T[],
  title: string,
  toEntry: (node: T) => HelpEntry,
  settings: HelpSettings,
  crowded?: ReadonlySet<Node>,
): HelpSection[] {
  const byHeading = new Map<Node | undefined, HelpEntry[]>([[undefined, []]]);
  for (const node of nodes) {
    const section = node.parent && crowded?.has(node.parent) ? node.parent : undefined;
    append(byHeading, headingOf(node) ?? section, toEntry(node));
  }
  return [...byHeading]
    .filter(([, entries]) => entries.length > 0)
    .map(([heading, entries]) =>
      heading ? sectionFor(heading, entries, settings) : { title, description: '', entries },
    );
}

function optionsOf(command: CommandNode): LeafNode[] {
  const own = offeredLeaves(command).filter(
    (leaf) => leaf.role !== 'positional' && flagsOf(leaf).length > 0,
  );
  return [...own, ...command.builtins];
}

/** `command`, and then each level that is offered what the one before does not know. */
function fallthroughOf(command: CommandNode): CommandNode[] {
  const { grammar, parent } = command;
  return [command, ...(grammar.fallthrough && parent ? fallthroughOf(parent) : [])];
}

/** The names of an outer option that no nearer one takes. Any declared option beats a built-in. */
function reachableNames(leaf: LeafNode, levels: readonly CommandNode[]): Name[] {
  if (leaf.owner.kind === 'list') return flagsOf(leaf);
  const first = (find: typeof findFlag, flag: string): Name | undefined =>
    levels.map((level) => find(level, flag)).find(Boolean);
  return flagsOf(leaf).filter(
    ({ flag }) => (first(findFlag, flag) ?? first(findBuiltin, flag))?.leaf.path === leaf.path,
  );
}

export function buildPage(tree: Tree, command: CommandNode, settings: HelpSettings): HelpPage {
  const nameOf = ({ parents }: CommandNode): string => [tree.name, ...parents].join(' ');
  const toEntry = (leaf: LeafNode, names = flagsOf(leaf)): HelpEntry => {
    const entry = optionEntry(leaf, settings, names);
    return leaf.builtin === 'config'
      ? withDefaultFile(entry, tree.settings.config?.default, settings)
      : entry;
  };
  const levels = fallthroughOf(command);
  const outerSection = (level: CommandNode): HelpSection => ({
    title: `${label(settings, 'outerOptions')} ${nameOf(level)}`,
    description: '',
    entries: optionsOf(level).flatMap((leaf) => {
      const names = reachableNames(leaf, levels);
      return names.length > 0 ? toEntry(leaf, names) : [];
    }),
  });
  const own = optionsOf(command);
  const options = [
    ...sectionsOf(own, label(settings, 'options'), toEntry, settings, crowdedSections(own)),
    ...levels
      .slice(1)
      .map(outerSection)
      .filter(({ entries }) => entries.length > 0),
  ];
  const positionals = offeredLeaves(command).filter(({ role }) => role === 'positional');
  const commands = command.commands.filter(isOffered);
  const commandWord = label(settings, 'usageCommand');
  const commandTerm = command.requireCommands.min > 0 ? `<${commandWord}>` : `[${commandWord}]`;
  const usage = [
    nameOf(command),
    ...(options.length > 0 ? [`[${label(settings, 'usageOptions')}]`] : []),
    ...positionals.map(positionalTerm),
    ...(commands.length > 0 ? [commandTerm] : []),
  ];
  return {
    name: nameOf(command),
    usage: command.settings.usage ?? usage.join(' '),
    description: command.description,
    positionals: sectionsOf(positionals, label(settings, 'positionals'), toEntry, settings),
    options,
    commands: sectionsOf(
      commands,
      label(settings, 'commands'),
      (child) => commandEntry(child, settings),
      settings,
    ),
    footer: command.settings.footer ?? '',
  };
}
