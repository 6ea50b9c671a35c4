import type { Plain } from '../base/document.js';
import { type Dictionary, own } from '../base/objects.js';
import { childrenOf, type Data, isNull, isText } from '../data/data.js';
import { unite } from '../data/unite.js';
import { textsIn } from '../evaluate/lookup.js';
import { piecesOf } from '../evaluate/pieces.js';
import { Reading } from '../evaluate/reading.js';
import type { Destination } from '../output/writable.js';
import type { Report } from '../report/report.js';
import type { LeafNode } from '../tree/nodes.js';
import { holdsNull } from '../values/type.js';
import { expanded } from './expanded.js';
import { partOf, settingFor, textsOf } from './new-value.js';
import type { Setting, Slot } from './slot.js';

function isTexts(part: Data): boolean {
  // `key = value` holds only without quotes, so its format must see the keys.
  const isSpaced = isText(part) && !!part.split && part.input.includes(' =');
  return !childrenOf(part) && !isNull(part) && !part.item.inherited && !isSpaced;
}

/** Whether the file gives a map as `key=value` texts, which can say any value that it takes. */
export function isListed({ parts }: Slot, { type }: LeafNode): boolean {
  const isFlat = type.shape === 'map' && type.element.shape === 'scalar' && !holdsNull(type);
  return isFlat && parts.every(isTexts) && parts.flatMap(textsIn).some((text) => text !== '');
}

/** Changes a map that the file gives as `key=value` texts, and keeps that form. */
export class Pairs {
  readonly #changes = new Map<string, Plain | undefined>();
  readonly #old: (readonly [key: string, text: string])[];

  constructor(
    private readonly slot: Slot,
    private readonly leaf: LeafNode,
    private readonly where: Destination,
    private readonly report: Report,
  ) {
    const reading = new Reading(leaf, leaf.path, where, report);
    this.#old = unite(slot.parts.map(expanded))
      .flatMap((part) => piecesOf(reading, part))
      .flatMap((piece) => textsIn(piece))
      .map((text) => [text.split('=', 1)[0]!, text]);
  }

  /** Without a value, the key is removed. */
  set(key: string, value: Plain | undefined): void {
    this.#changes.set(key, value);
  }

  setAll(table: Dictionary): void {
    for (const key of [...this.#old.map(([key]) => key), ...Object.keys(table)])
      this.set(key, own(table, key) as Plain | undefined);
  }

  setting(): Setting | undefined {
    const { leaf, slot, where } = this;
    const changes = this.#changes;
    const known = new Set(this.#old.map(([key]) => key));
    const added = [...changes.keys()].filter((key) => !known.has(key));
    if (slot.parts.some((part) => expanded(part).item.failure))
      return this.#refuse(`is one text with variables in ${where.file}: make a table of it first`);
    if (added.some((key) => /^$|=/.test(key) && changes.get(key) !== undefined))
      return this.#refuse(`is a list of key=value in ${where.file}: make a table of it first`);
    const pairOf = (key: string): string[] => {
      const value = changes.get(key);
      return value === undefined ? [] : [`${key}=${textsOf(value).join()}`];
    };
    const texts = this.#old.flatMap(([key, text]) => (changes.has(key) ? pairOf(key) : text));
    return settingFor(partOf(leaf, leaf.type), texts.concat(added.flatMap(pairOf)), slot, where);
  }

  #refuse(reason: string): undefined {
    const { path } = this.leaf;
    return void this.report.fail({ code: 'conversion', message: `${path} ${reason}`, path });
  }
}
