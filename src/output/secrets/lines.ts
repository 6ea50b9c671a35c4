import { type ConfigItem, isMarker } from '../../base/item.js';
import { MASK } from '../../base/text.js';
import { valueOf } from '../../data/build.js';
import type { Layer } from '../../data/data.js';
import { holdsTable } from '../../tree/file-keys.js';
import { namesSecret } from '../../tree/secret-names.js';
import type { Secrecy } from './secrecy.js';

const PUNCTUATION = /[\s,{}[\]]*(?:export\s+)?/y;
const KEY = /["']?([\w-]+)["']?\s*([.=:\]])\s*/y;
const COMMENT = /^(?:[#;]|\/\/)/;

/** A text, with the offset at which each of its lines starts. */
export interface Lines {
  readonly name: string;
  readonly text: string;
  readonly starts: Uint32Array;
}

interface Span {
  readonly start: number;
  readonly end: number;
  readonly item: ConfigItem;
}

/** Finds what of a layer's text is known to hold no secret. All the rest is masked. */
export class LineMasker {
  private readonly spans: Span[] = [];

  constructor(
    private readonly secrecy: Secrecy,
    private readonly layer: Layer,
    private readonly lines: Lines,
  ) {
    for (const item of layer.items) {
      const { name, line, column } = item.origin;
      if (name !== lines.name || !line || !column || item.length === undefined) continue;
      const start = lines.starts[line - 1]! + column - 1;
      this.spans.push({ start, end: start + item.length, item });
    }
    this.spans.sort((a, b) => a.start - b.start);
  }

  /** The ranges to mask between the start of a line and `to`, as offsets into the text. */
  masks(from: number, to: number): [start: number, end: number][] {
    const masks: [number, number][] = [];
    const first = this.spans.findIndex(({ end }) => end > from);
    let at = from;
    let previous = this.spans.at(first < 0 ? -1 : first === 0 ? Infinity : first - 1);
    for (const span of first < 0 ? [] : this.spans.slice(first)) {
      const { start, end, item } = span;
      if (start >= to) break;
      const isShown = this.showsValue(item);
      const keyStart =
        isShown && item.keyColumn && start >= from ? from + item.keyColumn - 1 : start;
      this.maskGap(at, Math.min(keyStart, start), previous, from, masks);
      if (!isShown && end > at) masks.push([Math.max(start, at), end]);
      at = Math.max(at, end);
      previous = span;
    }
    this.maskGap(at, to, previous, from, masks);
    return masks;
  }

  private showsValue(item: ConfigItem): boolean {
    const data = valueOf(item, this.layer);
    if (!isMarker(item)) return !this.secrecy.hides(data);
    return item.length === 1 || this.secrecy.showsKey(data);
  }

  /** Text that gave no item: the app's own keys show, and a harmless one's comment or broken value. */
  private maskGap(
    start: number,
    end: number,
    previous: Span | undefined,
    lineStart: number,
    masks: [number, number][],
  ): void {
    if (start >= end) return;
    const { secrecy } = this;
    const gap = this.lines.text.slice(start, end);
    const owner = previous && secrecy.ledger.ownerOf(previous.item)?.name;
    const isInSecret = !!owner?.leaf.secret && holdsTable(owner);
    let isHarmless = false;
    let at = 0;
    for (let isDone = false; !isDone;) {
      PUNCTUATION.lastIndex = at;
      PUNCTUATION.test(gap);
      KEY.lastIndex = at = PUNCTUATION.lastIndex;
      const [, key, separator] = KEY.exec(gap) ?? [];
      if (key === undefined || !secrecy.ledger.isOwnName(key)) break;
      at = KEY.lastIndex;
      isDone = namesSecret(secrecy.tree, key, false);
      isHarmless = !isDone && !isInSecret && /[=:]/.test(separator!);
    }
    const rest = gap.slice(at);
    const followsShown = !!previous && previous.end > lineStart && this.showsValue(previous.item);
    const mayShow = isHarmless || (COMMENT.test(rest) && followsShown && !owner?.leaf.secret);
    const shown = mayShow ? secrecy.redact(rest) : MASK;
    if (rest !== '' && shown !== rest) masks.push([start + at + shown.length - MASK.length, end]);
  }
}
