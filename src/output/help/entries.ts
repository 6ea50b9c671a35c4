import { own } from '../../base/objects.js';
import type { HelpEntry, HelpLabel, HelpSettings } from '../../definition/help.js';
import { isShort } from '../../tree/names.js';
import type { CommandNode, Holder, LeafNode, Name, Node } from '../../tree/nodes.js';
import { displayName, flagsOf, isFlag, takesSeveral } from '../../tree/query.js';
import { innermost, isOpenEnded, takesPair, type ValueType } from '../../values/type.js';
import {
  conditionOf,
  demandsOf,
  placeholderFor,
  shownChoices,
  shownDefault,
  shownVariable,
  showValue,
} from '../facts.js';

const LABELS: Record<HelpLabel, string> = {
  usage: 'Usage',
  usageOptions: 'options',
  usageCommand: 'command',
  positionals: 'Arguments',
  options: 'Options',
  outerOptions: 'Options of',
  commands: 'Commands',
  required: 'required',
  default: 'default',
  implicit: 'alone',
  env: 'env',
  choices: 'choices',
  needs: 'needs',
  excludes: 'excludes',
  deprecated: 'deprecated',
};

export function label({ labels }: HelpSettings, name: HelpLabel): string {
  return labels?.[name] ?? LABELS[name];
}

function note(
  settings: HelpSettings,
  name: HelpLabel,
  value: string | boolean | undefined,
): string[] {
  return value === true
    ? [label(settings, name)]
    : value
      ? [`${label(settings, name)}: ${value}`]
      : [];
}

export function conditionNotes(node: Node, settings: HelpSettings): string[] {
  const names = (nodes: readonly Node[]): string =>
    nodes
      .filter(({ hidden }) => !hidden)
      .map(displayName)
      .join(', ');
  return [
    ...note(settings, 'needs', names(node.needs)),
    ...note(settings, 'excludes', names(node.excludes)),
  ];
}

function typeLabel({ typeLabels }: HelpSettings, name: string): string {
  return own(typeLabels, name) ?? name;
}

function placeholderOf(type: ValueType, settings: HelpSettings): string {
  if (takesPair(type))
    return `<${typeLabel(settings, type.name)}> [<${typeLabel(settings, 'imaginary')}>]`;
  if (type.shape === 'scalar')
    return `<${typeLabel(settings, type.name)}${type.nullable ? '|null' : ''}>`;
  if (type.shape === 'tuple')
    return type.members.map((member) => placeholderOf(member, settings)).join(' ');
  if (type.shape !== 'map') return placeholderOf(type.element, settings);
  return `<${typeLabel(settings, 'key')}=${typeName(type.element, settings)}>`;
}

function typeName(type: ValueType, settings: HelpSettings): string {
  if (type.shape === 'scalar') return typeLabel(settings, type.name);
  if (type.shape === 'tuple')
    return `(${type.members.map((member) => typeName(member, settings)).join(', ')})`;
  return `${typeLabel(settings, `${type.shape} of`)} ${typeName(type.element, settings)}`;
}

function valueTerm(leaf: LeafNode, settings: HelpSettings): string {
  if (leaf.builtin === 'printConfig') return `[=${typeLabel(settings, 'format')}]`;
  if (isFlag(leaf)) return '';
  const { placeholder, implicit, greedy } = leaf.settings;
  const one =
    placeholder !== undefined
      ? `<${leaf.builtin ? typeLabel(settings, placeholder) : placeholder}>`
      : settings.showTypes === false
        ? `<${typeLabel(settings, 'value')}>`
        : placeholderOf(leaf.type, settings);
  const all = takesSeveral(leaf) && greedy !== false ? `${one}...` : one;
  return implicit === undefined ? ` ${all}` : ` [${all}]`;
}

/** `server.N.` for an option inside a section list. */
function listStem(holder: Holder): string {
  return holder.kind === 'list'
    ? `${listStem(holder.owner)}${holder.parent.flagPrefix}${holder.name}.${placeholderFor(holder)}.`
    : '';
}

export function positionalTerm(leaf: LeafNode): string {
  const name = leaf.settings.placeholder ?? leaf.name;
  return (
    (leaf.settings.required ? `<${name}>` : `[${name}]`) + (isOpenEnded(leaf.type) ? '...' : '')
  );
}

/** An option's names on the command line, the short ones first. */
export function shownFlags(leaf: LeafNode, names: readonly Name[] = flagsOf(leaf)): string[] {
  const stem = listStem(leaf.owner);
  const flags = names.map(({ flag }) => (stem ? `--${stem}${flag.replace(/^--?/, '')}` : flag));
  return [...flags.filter(isShort), ...flags.filter((flag) => !isShort(flag))];
}

function optionTerm(leaf: LeafNode, settings: HelpSettings, names: readonly Name[]): string {
  const flags = shownFlags(leaf, names);
  if (leaf.role === 'positional') return [positionalTerm(leaf), ...flags].join(', ');
  return flags.join(', ') + valueTerm(leaf, settings);
}

/** `names` are those to show. */
export function optionEntry(
  leaf: LeafNode,
  settings: HelpSettings,
  names: readonly Name[],
): HelpEntry {
  const { showDefaults = true, showTypes = true, showFlagValues = true, showMappings } = settings;
  const { required, deprecated, implicit, placeholder } = leaf.settings;
  const inner = innermost(leaf.type);
  const condition = conditionOf(leaf);
  const typeIsUnsaid =
    !leaf.builtin &&
    (leaf.role === 'positional' || placeholder !== undefined) &&
    !['string', 'choice'].includes(inner.name);
  const valued = names.filter(
    ({ value, negated }) => value !== undefined && !negated && !leaf.secret,
  );
  const alone =
    implicit === undefined || leaf.secret
      ? undefined
      : typeof implicit === 'string'
        ? implicit
        : showValue(leaf, implicit);
  const notes = [
    ...(showTypes && typeIsUnsaid ? [typeName(inner, settings)] : []),
    ...(condition
      ? [[...note(settings, 'required', required), condition].join(' ')]
      : note(settings, 'required', required)),
    ...note(settings, 'deprecated', deprecated),
    ...note(settings, 'choices', shownChoices(leaf, showMappings)),
    ...(leaf.builtin ? [] : demandsOf(leaf, showMappings)),
    ...(showFlagValues && valued.length > 0
      ? [valued.map(({ flag, value }) => `${flag}: ${value}`).join(', ')]
      : []),
    ...note(settings, 'default', showDefaults && shownDefault(leaf)),
    ...note(settings, 'implicit', showDefaults && alone),
    ...note(settings, 'env', shownVariable(leaf)),
    ...conditionNotes(leaf, settings),
  ];
  return { term: optionTerm(leaf, settings, names), description: leaf.description, notes };
}

/** Adds the file that is read without `--config`. */
export function withDefaultFile(
  entry: HelpEntry,
  file: string | undefined,
  settings: HelpSettings,
): HelpEntry {
  return {
    ...entry,
    notes: [...note(settings, 'default', settings.showDefaults !== false && file), ...entry.notes],
  };
}

export function commandEntry(command: CommandNode, settings: HelpSettings): HelpEntry {
  const { required, deprecated } = command.settings;
  const notes = [
    ...note(settings, 'required', required),
    ...note(settings, 'deprecated', deprecated),
    ...conditionNotes(command, settings),
  ];
  return {
    term: command.names.join(', '),
    description: command.description.split(/\n\s*\n/, 1)[0]!,
    notes,
  };
}
