'use late';

import { quarterOf } from '../base/budget.js';
import type { ConfigEntry, ConfigTable, Plain } from '../base/document.js';
import type { WriteOptions } from '../definition/settings.js';
import type { Outcome, Resolved } from '../evaluate/resolved.js';
import type { Surroundings } from '../host/paths.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { defaultOf, writtenKeyOf } from '../tree/query.js';
import { isPlainTable, sameValue } from '../values/plain.js';
import { holdsByteCounts, holdsFloats, scalarsOf } from '../values/type.js';
import { factsLine } from './facts.js';
import { Risks } from './risks.js';
import { isHidden, isSecret } from './secrets/hidden.js';
import { asGiven, needsQuotes, toWritable, withoutDefaults, type Writable } from './writable.js';

export type Body = { entries: ConfigEntry[]; tables: ConfigTable[] };

/**
 * A starter file has no parse behind it; a conversion keeps relative paths as they were written; a
 * display also leaves out what only may be a secret.
 */
export type Purpose = 'settings' | 'starter' | 'conversion' | 'display';

/** One use or element to write. */
export interface Subject {
  readonly resolved: Resolved;
  /** Further uses that the same table serves: only what they all agree on can be written. */
  readonly peers?: readonly Resolved[];
  /** Descriptions are given once, not for every element. */
  readonly described: boolean;
}

/** Whether it is, or is inside, an element of a list's default: written, that replaces the default. */
export function isWrittenWhole({ isPreset, index, parent }: Resolved): boolean {
  return (
    index !== undefined && ((isPreset && typeof index === 'number') || isWrittenWhole(parent!))
  );
}

/** Decides what a file says of one option. */
export class OptionWriter {
  readonly withDefaults: boolean;
  readonly risks: Risks;

  constructor(
    private readonly tree: Tree,
    private readonly options: WriteOptions,
    private readonly surroundings: Surroundings,
    private readonly purpose: Purpose,
  ) {
    this.withDefaults = !!(options.defaults ?? options.commentDefaults);
    this.risks = new Risks(tree);
  }

  write({ resolved, peers = [], described }: Subject, leaf: LeafNode, body: Body): void {
    const outcome = resolved.outcomes[leaf.slot]!;
    const { value, base } = outcome;
    const { required, retired } = leaf.settings;
    const isSet =
      outcome.winners.length > 0 || (base !== defaultOf(leaf) && isWrittenWhole(resolved));
    const agreed = peers.every((peer) => sameValue(peer.outcomes[leaf.slot]!.value, value));
    if (!leaf.configurable || retired || !agreed || (!isSet && (!this.withDefaults || leaf.hidden)))
      return;

    const isShown = this.purpose === 'display' || this.purpose === 'conversion';
    const withheld =
      !this.options.secrets &&
      (isShown ? isHidden(this.tree, leaf, outcome) : isSecret(this.tree, leaf, outcome));
    const { plain, faithful } = withheld
      ? { plain: undefined, faithful: true }
      : this.writable(leaf, outcome);
    const commented =
      !isSet &&
      (!!this.options.commentDefaults || !faithful || this.risks.ofOption(resolved, leaf));
    const comment = described
      ? [leaf.description, factsLine(leaf)].filter(Boolean).join('\n')
      : required && !isSet
        ? 'Required.'
        : undefined;
    const isPartly =
      (!this.withDefaults || !!outcome.isDerived) &&
      outcome.winners.length > 0 &&
      !isWrittenWhole(resolved);
    const written = withoutDefaults(leaf, outcome, plain, isPartly);
    this.add(leaf, written, { name: writtenKeyOf(leaf), comment, commented }, body);
  }

  private writable(leaf: LeafNode, outcome: Outcome): Writable {
    // A file for other machines must not hold the absolute paths of this one.
    const keepsPaths =
      this.purpose === 'conversion' && scalarsOf(leaf.type).some(({ family }) => family === 'path');
    if (keepsPaths) return { plain: asGiven(leaf, outcome)[0], faithful: true };
    return toWritable(leaf, outcome, this.purpose === 'starter' ? outcome.base : outcome.value, {
      ...this.surroundings,
      room: quarterOf(this.tree.limits),
    });
  }

  private add(
    { type, settings }: LeafNode,
    value: Plain | undefined,
    part: ConfigEntry,
    body: Body,
  ): void {
    const kinds = {
      float: holdsFloats(type),
      exact: needsQuotes(type, value) || holdsDelimiter(value, settings.delimiter),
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
    const map = type.shape === 'map';
    body.tables.push({ ...part, entries, tables: [], significant: true, map });
  }
}

/** Only brackets keep such an element whole. */
function holdsDelimiter(value: Plain | undefined, delimiter: string | undefined): boolean {
  if (delimiter === undefined || !Array.isArray(value)) return false;
  return value.some((element) => typeof element === 'string' && element.includes(delimiter));
}
