import { Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import type { LeafNode } from '../tree/nodes.js';
import { isFlag } from '../tree/query.js';
import { hasType, plainToInput, toPlain } from '../values/plain.js';
import { innermost, isSequence, scalarsOf } from '../values/type.js';
import { Complaints } from './complaints.js';
import { applyFlagValues } from './flags.js';
import type { Surroundings } from './paths.js';
import { adopt } from './presets.js';
import { cell, gather, type Mention, type Raw, toRaw } from './raw.js';
import { convertPlainly } from './shortcut.js';
import { ValueReader } from './values.js';

/** What one layer says of one option. */
export interface Claim {
  /** The layer's place among the layers, lowest first. */
  readonly rank: number;
  readonly mentions: Mention[];
}

export interface Converted {
  readonly value: unknown;
  /** The claims that the value was made from, lowest first; empty if none set it after all. */
  readonly winners: readonly Claim[];
}

/** Whether lower layers are part of the value, instead of being overridden. */
function mergesLayers({ type, settings }: LeafNode): boolean {
  return type.shape === 'map' || (settings.merge === 'append' && isSequence(type));
}

function takesImplicit({ mention }: Raw): boolean {
  return !!mention.item.bare && mention.name.value === undefined;
}

function usesOf(leaf: LeafNode, { mentions }: Claim, complaints: Complaints): Raw[] {
  const { implicit } = leaf.settings;
  let uses = gather(mentions);
  if (implicit !== undefined) {
    const input =
      typeof implicit === 'string' ? implicit : plainToInput(toPlain(leaf.type, implicit));
    const given = ({ mention }: Raw): Raw =>
      toRaw({ ...mention, item: { ...mention.item, bare: false } }, input);
    uses = uses.map((use) => (takesImplicit(use) ? given(use) : use));
  }
  return isFlag(leaf) ? applyFlagValues(leaf, uses, complaints) : uses;
}

/** An implicit value that the program gave as a value needs no reading. */
function isImplicitValue({ type, settings: { implicit } }: LeafNode, { mentions }: Claim): boolean {
  if (implicit === undefined || typeof implicit === 'string' || type.shape !== 'scalar')
    return false;
  return mentions.length === 1 && takesImplicit(gather(mentions)[0]!) && hasType(type, implicit);
}

/** Converts and checks the winning claims, and no others. `base` is the option's default. */
export function convert(
  leaf: LeafNode,
  path: string,
  claims: readonly Claim[],
  base: unknown,
  surroundings: Surroundings,
  report: Report,
): Converted {
  const top = claims[claims.length - 1];
  const value =
    top?.mentions.length === 1 ? convertPlainly(leaf, top.mentions[0]!, surroundings) : undefined;
  if (value !== undefined) return { value, winners: claims.length === 1 ? claims : [top!] };
  return convertFully(leaf, path, claims, base, surroundings, report);
}

function convertFully(
  leaf: LeafNode,
  path: string,
  claims: readonly Claim[],
  base: unknown,
  surroundings: Surroundings,
  report: Report,
): Converted {
  const complaints = new Complaints(leaf, path, report);
  const winners: Claim[] = [];
  const stack: Raw[][] = [];
  for (let index = claims.length - 1; index >= 0; index--) {
    const claim = claims[index]!;
    const { failure, refused } = claim.mentions.at(-1)!.item;
    if (failure) report.errors.push({ ...failure, path });
    if (failure || refused) return { value: undefined, winners: [claim] };
    if (isImplicitValue(leaf, claim))
      return { value: adopt(leaf.type, leaf.settings.implicit, surroundings), winners: [claim] };
    const uses = usesOf(leaf, claim, complaints);
    if (complaints.count > 0) return { value: undefined, winners: [claim] };
    if (uses.length === 0) continue;
    winners.unshift(claim);
    stack.unshift(uses);
    if (!mergesLayers(leaf)) break;
  }
  if (stack.length === 0) return { value: adopt(leaf.type, base, surroundings), winners };
  const value = new ValueReader(leaf, complaints, surroundings).value(leaf.type, stack, base);
  return { value: complaints.count > 0 ? undefined : value, winners };
}

const TRIAL: Layer = { kind: 'argv', priority: 0, items: [] };

/** Whether an option's type and validators take `word` as its text number `position`. */
export function acceptsWord(
  leaf: LeafNode,
  word: string,
  position: number,
  surroundings: Surroundings,
): boolean {
  const complaints = new Complaints(leaf, leaf.path, new Report());
  const reader = new ValueReader(leaf, complaints, surroundings);
  const item = {
    parents: [],
    name: leaf.name,
    inputs: [word],
    origin: { source: 'argv', name: '' },
  };
  const isMap = leaf.type.shape === 'map';
  const given = cell(
    { item, name: leaf.names[0]!, layer: TRIAL, keys: [] },
    isMap ? word.slice(word.indexOf('=') + 1) : word,
  );
  const scalars = scalarsOf(leaf.type);
  const member = innermost(leaf.type).shape === 'tuple' ? position % scalars.length : undefined;
  const type = scalars[member ?? 0]!;
  const value = reader.read(type, given, member);
  const rules = leaf.checks.filter(
    ({ element, whole }) =>
      member === undefined || (element === undefined ? !whole : element === member),
  );
  if (complaints.count === 0) reader.check(type, value, given, rules);
  return complaints.count === 0 && (!isMap || word.indexOf('=') > 0);
}
