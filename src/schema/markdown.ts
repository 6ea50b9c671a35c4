import { toArray } from '../base/objects.js';
import { printableLines } from '../base/layout.js';
import { printable } from '../base/text.js';
import { factsLine, shownDefault, shownVariables } from '../output/facts.js';
import { shownFlags } from '../output/help/entries.js';
import { offeredLeaves } from '../output/help/page.js';
import type { CommandNode, Container, LeafNode, Tree } from '../tree/nodes.js';
import { displayName, isOffered } from '../tree/query.js';

const COLUMNS = ['Key', 'Type', 'Default', 'Command line', 'Variable', 'Description'];

/** Text that Markdown shows as it is, on one line. */
function prose(text: string): string {
  const escaped = printableLines(text).map((line) =>
    line.trim().replace(/[\\`*_[\]<>|&~#!$]/g, '\\$&'),
  );
  return escaped.join('<br>').replace(/^(\d*)([-+=.)])/, '$1\\$2');
}

function code(text: string | undefined): string {
  if (text === undefined) return '';
  const shown = printable(text);
  // A table has no escape for a backslash before a bar in code.
  if (shown.includes('\\|')) return prose(text);
  const fence = '`'.repeat(
    (shown.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0) + 1,
  );
  const padding = fence.length > 1 ? ' ' : '';
  return fence + padding + shown.replaceAll('|', '\\|') + padding + fence;
}

function keyStem(container: Container): string {
  return container.parent
    ? `${keyStem(container.parent)}${container.name}${container.kind !== 'list' ? '' : container.isKeyed ? '.NAME' : '[]'}.`
    : '';
}

function rowOf(leaf: LeafNode): string[] {
  const flags = [...(leaf.role === 'positional' ? [displayName(leaf)] : []), ...shownFlags(leaf)];
  const formerly = leaf.formers.map(({ path }) => path).join(', ');
  return [
    leaf.configurable ? code(keyStem(leaf.parent) + leaf.name) : '',
    prose(
      leaf.role === 'count'
        ? 'count'
        : leaf.type.name + (leaf.type.shape === 'scalar' && leaf.type.nullable ? ' or null' : ''),
    ),
    code(shownDefault(leaf)),
    flags.map(code).join(', '),
    shownVariables(leaf).map(code).join(', '),
    prose(
      [leaf.description, factsLine(leaf, false), formerly && `Formerly: ${formerly}`]
        .filter(Boolean)
        .join('\n'),
    ),
  ];
}

/** What users must know of the files that the app reads unasked, and of what they may say. */
function filesBlocks({ settings: { config = {} } }: Tree): string[] {
  const { files = [], include, expand } = config;
  const names = files.map((entry) => toArray(entry).join(' or ')).join(', ');
  const sentences = [
    names && `These files are read if they exist, a later one winning: ${names}.`,
    include && `In a file, the key ${include} names further files to read below it.`,
    expand && 'A value in a file may use variables, as ${NAME} or ${NAME:-fallback}.',
  ].filter(Boolean);
  return sentences.length > 0 ? [prose(sentences.join(' '))] : [];
}

function blocksOf(tree: Tree, command: CommandNode): string[] {
  const rows = offeredLeaves(command).map(rowOf);
  const table = [COLUMNS, COLUMNS.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  return [
    `${command.parent ? '##' : '#'} ${prose([tree.name, ...command.parents].join(' '))}`,
    ...command.description
      .split(/\n\s*\n/)
      .filter(Boolean)
      .map(prose),
    ...(command.parent ? [] : filesBlocks(tree)),
    ...(rows.length > 0 ? [table.join('\n')] : []),
    ...command.commands.filter(isOffered).flatMap((child) => blocksOf(tree, child)),
  ];
}

export function buildMarkdown(tree: Tree): string {
  return `${blocksOf(tree, tree.root).join('\n\n')}\n`;
}
