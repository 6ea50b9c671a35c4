import type { Draft, Member } from '../drafts.js';
import { inline, USUAL_STYLE } from '../layout.js';
import type { YamlScalar } from '../nodes.js';
import { quoted, singleQuoted } from '../write-scalar.js';
import type { Occurrence } from './occurrences.js';

function copyOf({ input, isNull, quoted: isText, style }: YamlScalar): Draft {
  if (isNull) return { kind: 'scalar', value: null };
  if (typeof input !== 'string' || style === 'block') return { kind: 'scalar', value: input };
  if (!isText) return { kind: 'word', text: input };
  // Single quotes stay, since they keep `${` from being expanded.
  const staysSingle = style === 'single' && !input.includes('\n');
  return { kind: 'source', text: staysSingle ? singleQuoted(input) : quoted(input, USUAL_STYLE) };
}

/** The value that an occurrence has after the edit, without aliases. */
export function outcomeOf(occurrence: Occurrence): Draft {
  const { node, replacement, added } = occurrence;
  if (replacement) return replacement;
  if (node.kind === 'scalar') return copyOf(node);
  const members = [undefined, ...occurrence.members].flatMap((member): Member[] => [
    ...(member && !member.isRemoved ? [{ key: member.key, value: outcomeOf(member) }] : []),
    ...(added?.get(member) ?? []),
  ]);
  return { kind: node.kind, members };
}

export function isSame(first: Draft, second: Draft | undefined): boolean {
  return !!second && inline(first, false, USUAL_STYLE) === inline(second, false, USUAL_STYLE);
}
