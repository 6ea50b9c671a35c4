import { wrap } from '../base/layout.js';
import { type Draft, type Member, MERGE_KEY } from './drafts.js';
import {
  blockText,
  quoted,
  type Quoting,
  standsBare,
  writeKey,
  writeScalar,
} from './write-scalar.js';

const WIDTH = 80;
/** A longer key needs `? ` before it. */
const LONGEST_KEY = 1000;

export interface Style extends Quoting {
  /** The columns by which a mapping is indented below its key. */
  readonly step: number;
  /** The same for the dashes of a list, which may be 0. */
  readonly listStep: number;
  /** How a list of scalars is written. `short` takes brackets if they fit in a line. */
  readonly lists: 'short' | 'flow' | 'block';
  /** Text of several lines may be written with `|`. */
  readonly takesBlockText: boolean;
}

export const USUAL_STYLE: Style = {
  step: 2,
  listStep: 2,
  lists: 'short',
  takesBlockText: true,
  quote: 'double',
  quotesText: false,
  quotesKeys: false,
  canEncode: () => true,
};

export interface Line {
  readonly indent: number;
  readonly text: string;
  /** `off` is commented out, `note` is a description, and `gap` a blank line that may be merged. */
  readonly kind: 'on' | 'off' | 'note' | 'gap';
}

/** A value as what follows its key, and the lines below that. */
export interface Block {
  readonly head: string;
  readonly body: Line[];
}

const GAP: Line = { indent: 0, text: '', kind: 'gap' };

const isInForce = ({ commented, isHeading }: Member): boolean => !commented && !isHeading;

function keyText(key: NonNullable<Member['key']>, inFlow: boolean, style: Style): string {
  return key === MERGE_KEY ? '<<' : writeKey(key, inFlow, style);
}

export function inlineMember({ key, value }: Member, style: Style): string {
  const text = value ? inline(value, true, style) : 'null';
  return key === undefined ? text : `${keyText(key, true, style)}: ${text}`;
}

/** A value on one line. */
export function inline(draft: Draft, inFlow: boolean, style: Style): string {
  if (draft.kind === 'scalar') return writeScalar(draft.value, !!draft.float, inFlow, style);
  if ('text' in draft) {
    const stands = draft.kind === 'source' || standsBare(draft.text, inFlow, style);
    return stands ? draft.text : quoted(draft.text, style);
  }
  const members = draft.members.filter(isInForce).map((member) => inlineMember(member, style));
  if (draft.kind === 'array') return `[${members.join(', ')}]`;
  return members.length > 0 ? `{ ${members.join(', ')} }` : '{}';
}

function isFlat(draft: Draft | undefined): boolean {
  if (draft?.kind === 'array') return draft.members.every(({ value }) => isFlat(value));
  return draft?.kind !== 'table';
}

export function notes(comment: string | undefined, indent: number): Line[] {
  if (!comment) return [];
  const lines = wrap(comment, Math.max(WIDTH - 2 - indent, WIDTH / 2));
  return lines.map((text) => ({ indent, text, kind: 'note' }));
}

/** `indent` is that of its key, and `step` what the lines below are indented by. */
export function block(draft: Draft, indent: number, style: Style, step?: number): Block {
  if (draft.kind === 'scalar' && typeof draft.value === 'string' && style.takesBlockText) {
    const [head, lines] = blockText(draft.value, style) ?? [];
    const inner = indent + (step ?? style.step);
    if (head) return { head, body: lines!.map((text) => ({ indent: inner, text, kind: 'on' })) };
  }
  if (!('members' in draft)) return { head: inline(draft, false, style), body: [] };
  if (style.lists !== 'block' && isFlat(draft)) {
    const head = inline(draft, false, style);
    if (style.lists === 'flow' || head.length < WIDTH - 20) return { head, body: [] };
  }
  const inner = indent + (step ?? (draft.kind === 'array' ? style.listStep : style.step));
  const body = memberLines(draft.members, inner, style);
  return { head: body.some(({ kind }) => kind === 'on') ? '' : inline(draft, false, style), body };
}

/** Behind `- `, a collection starts on the same line, unless a comment comes first. */
function elementLines(indent: number, { head, body }: Block): Line[] {
  const [first] = body;
  if (head !== '' || first?.kind !== 'on')
    return [{ indent, text: `- ${head}`.trimEnd(), kind: 'on' }, ...body];
  return [{ indent, text: `- ${first.text}`, kind: 'on' }, ...body.slice(1)];
}

/** In a member that is commented out as a whole, nothing is commented out a second time. */
function switchedOn(draft: Draft): Draft {
  if (!('members' in draft)) return draft;
  const members = draft.members.map((member) => ({
    ...member,
    commented: false,
    value: member.value && switchedOn(member.value),
  }));
  return { ...draft, members };
}

function linesOf(member: Member, indent: number, style: Style): Line[] {
  const { key, value, commented, isHeading } = member;
  const draft = value && commented ? switchedOn(value) : value;
  const { head, body } = draft
    ? block(draft, indent, style, key === undefined ? 2 : undefined)
    : { head: '', body: [] };
  if (key === undefined) return elementLines(indent, { head, body });
  const name = keyText(key, false, style);
  const rest = head === '' || isHeading ? ':' : `: ${head}`;
  const texts = name.length > LONGEST_KEY ? [`? ${name}`, rest] : [name + rest];
  return [...texts.map((text): Line => ({ indent, text, kind: 'on' })), ...body];
}

/** A member with a description stands apart from its neighbours, as does a table at the top. */
export function memberLines(members: readonly Member[], indent: number, style: Style): Line[] {
  const lines: Line[] = [];
  for (const member of members) {
    const own = linesOf(member, indent, style);
    if (member.isHeading && own.length === 1 && !member.comment) continue;
    const isApart = !!member.comment || (indent === 0 && !!member.key && !isFlat(member.value));
    if (isApart && lines.length > 0) lines.push(GAP);
    for (const line of notes(member.comment, indent)) lines.push(line);
    for (const line of own)
      lines.push(member.commented && line.kind === 'on' ? { ...line, kind: 'off' } : line);
    if (isApart && member !== members.at(-1)) lines.push(GAP);
  }
  return lines;
}

export function toTexts(lines: readonly Line[]): string[] {
  return lines
    .filter(({ kind }, index) => kind !== 'gap' || lines[index - 1]?.kind !== 'gap')
    .map(({ indent, text, kind }) => {
      const marked = kind === 'off' || kind === 'note' ? `# ${text}`.trimEnd() : text;
      return marked === '' ? '' : ' '.repeat(indent) + marked;
    });
}
