import type { HelpEntry, HelpLabel, HelpSettings } from '../../definition/help.js';
import { isShort } from '../../tree/names.js';
import type { CommandNode, Holder, LeafNode, Node } from '../../tree/nodes.js';
import { displayName, flagsOf, isFlag, takesSeveral } from '../../tree/query.js';
import { innermost, type ValueType } from '../../values/type.js';
import { choicesOf, demandsOf, shownDefault, shownVariable, showValue } from '../facts.js';

const LABELS: Record<HelpLabel, string> = {
  usage: 'Usage',
  positionals: 'Arguments',
  options: 'Options',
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

function placeholderOf(type: ValueType): string {
  if (type.shape === 'scalar') return `<${type.name}>`;
  if (type.shape === 'tuple') return type.members.map(placeholderOf).join(' ');
  return type.shape === 'map' ? `<key=${type.element.name}>` : placeholderOf(type.element);
}

function valueTerm(leaf: LeafNode, { showTypes = true }: HelpSettings): string {
  if (leaf.builtin === 'printConfig') return '[=format]';
  if (isFlag(leaf)) return '';
  const { placeholder, implicit, greedy } = leaf.settings;
  const one =
    placeholder === undefined
      ? showTypes
        ? placeholderOf(leaf.type)
        : '<value>'
      : `<${placeholder}>`;
  const all = takesSeveral(leaf) && greedy !== false ? `${one}...` : one;
  return implicit === undefined ? ` ${all}` : ` [${all}]`;
}

/** `server.N.` for an option inside a section list. */
function listStem(holder: Holder): string {
  return holder.kind === 'list'
    ? `${listStem(holder.owner)}${holder.parent.flagPrefix}${holder.name}.N.`
    : '';
}

export function positionalTerm(leaf: LeafNode): string {
  const name = leaf.settings.placeholder ?? leaf.name;
  return (leaf.settings.required ? `<${name}>` : `[${name}]`) + (takesSeveral(leaf) ? '...' : '');
}

/** An option's names on the command line, the short ones first. */
export function shownFlags(leaf: LeafNode): string[] {
  const stem = listStem(leaf.owner);
  const flags = flagsOf(leaf).map(({ flag }) =>
    stem ? `--${stem}${flag.replace(/^--?/, '')}` : flag,
  );
  return [...flags.filter(isShort), ...flags.filter((flag) => !isShort(flag))];
}

function optionTerm(leaf: LeafNode, settings: HelpSettings): string {
  const names = shownFlags(leaf);
  if (leaf.role === 'positional') return [positionalTerm(leaf), ...names].join(', ');
  return names.join(', ') + valueTerm(leaf, settings);
}

export function optionEntry(leaf: LeafNode, settings: HelpSettings): HelpEntry {
  const { showDefaults = true, showTypes = true, showFlagValues = true } = settings;
  const { required, deprecated, implicit, placeholder } = leaf.settings;
  const inner = innermost(leaf.type);
  const typeIsUnsaid =
    !leaf.builtin &&
    (leaf.role === 'positional' || placeholder !== undefined) &&
    !['string', 'choice'].includes(inner.name);
  const valued = flagsOf(leaf).filter(
    ({ value, negated }) => value !== undefined && !negated && !leaf.secret,
  );
  const alone =
    implicit === undefined || leaf.secret
      ? undefined
      : typeof implicit === 'string'
        ? implicit
        : showValue(leaf, implicit);
  const notes = [
    ...(showTypes && typeIsUnsaid ? [inner.name] : []),
    ...note(settings, 'required', required),
    ...note(settings, 'deprecated', deprecated),
    ...note(settings, 'choices', leaf.secret ? undefined : choicesOf(leaf)?.join(', ')),
    ...(leaf.builtin ? [] : demandsOf(leaf)),
    ...(showFlagValues && valued.length > 0
      ? [valued.map(({ flag, value }) => `${flag}: ${value}`).join(', ')]
      : []),
    ...note(settings, 'default', showDefaults && shownDefault(leaf)),
    ...note(settings, 'implicit', showDefaults && alone),
    ...note(settings, 'env', shownVariable(leaf)),
    ...conditionNotes(leaf, settings),
  ];
  return { term: optionTerm(leaf, settings), description: leaf.description, notes };
}

export function configEntry(
  leaf: LeafNode,
  file: string | undefined,
  settings: HelpSettings,
): HelpEntry {
  const entry = optionEntry(leaf, settings);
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
