import { append } from '../../base/objects.js';
import { describeCount } from '../../base/text.js';
import type { HelpEntry, HelpPage, HelpSection, HelpSettings } from '../../definition/help.js';
import type { CommandNode, Container, LeafNode, Node, Tree } from '../../tree/nodes.js';
import { enclosing, flagsOf, isOffered, lineageOf } from '../../tree/query.js';
import {
  commandEntry,
  conditionNotes,
  configEntry,
  label,
  optionEntry,
  positionalTerm,
} from './entries.js';

export function helpSettingsOf(command: CommandNode): HelpSettings {
  return lineageOf(command).reduce<HelpSettings>((outer, { settings: { help } }) => {
    return {
      ...outer,
      ...help,
      labels: { ...outer.labels, ...help?.labels },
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

function sectionFor(
  heading: Node,
  entries: readonly HelpEntry[],
  settings: HelpSettings,
): HelpSection {
  if (heading.kind !== 'group')
    return {
      title: heading.kind === 'leaf' ? heading.name : heading.parents.at(-1)!,
      description: heading.description,
      entries,
    };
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
): HelpSection[] {
  const byHeading = new Map<Node | undefined, HelpEntry[]>([[undefined, []]]);
  for (const node of nodes) append(byHeading, headingOf(node), toEntry(node));
  return [...byHeading]
    .filter(([, entries]) => entries.length > 0)
    .map(([heading, entries]) =>
      heading ? sectionFor(heading, entries, settings) : { title, description: '', entries },
    );
}

export function buildPage(tree: Tree, command: CommandNode, settings: HelpSettings): HelpPage {
  const name = [tree.name, ...command.parents].join(' ');
  const leaves = offeredLeaves(command);
  const positionals = leaves.filter(({ role }) => role === 'positional');
  const options = [
    ...leaves.filter((leaf) => leaf.role !== 'positional' && flagsOf(leaf).length > 0),
    ...command.builtins,
  ];
  const commands = command.commands.filter(isOffered);
  const commandTerm = command.requireCommands.min > 0 ? '<command>' : '[command]';
  const usage = [
    name,
    ...(options.length > 0 ? ['[options]'] : []),
    ...positionals.map(positionalTerm),
    ...(commands.length > 0 ? [commandTerm] : []),
  ];
  const toEntry = (leaf: LeafNode): HelpEntry =>
    leaf.builtin === 'config'
      ? configEntry(leaf, tree.settings.config?.default, settings)
      : optionEntry(leaf, settings);
  return {
    name,
    usage: command.settings.usage ?? usage.join(' '),
    description: command.description,
    positionals: sectionsOf(positionals, label(settings, 'positionals'), toEntry, settings),
    options: sectionsOf(options, label(settings, 'options'), toEntry, settings),
    commands: sectionsOf(
      commands,
      label(settings, 'commands'),
      (child) => commandEntry(child, settings),
      settings,
    ),
    footer: command.settings.footer ?? '',
  };
}
