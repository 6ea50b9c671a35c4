import { type CST, isPair, type Pair, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml';

export type ParsedPair = Pair<ParsedNode, ParsedNode | null>;

/** Where one member of a collection is written, as offsets. */
export interface Extent {
  /** Its first character: that of the key or the dash, if it has one. */
  readonly from: number;
  /** Behind what comes before the value: the key, `:` or `-`, an anchor and a tag. */
  readonly mark: number;
  /** The value itself, without a line end or comment behind it. */
  readonly start: number;
  readonly end: number;
  readonly tag: CST.SourceToken | undefined;
  /** The comma behind it, between brackets or braces. */
  readonly comma: number | undefined;
  /** A key stands alone. */
  readonly lacksColon: boolean;
}

const isMark = ({ type }: CST.SourceToken): boolean =>
  type !== 'space' && type !== 'newline' && type !== 'comment' && type !== 'comma';

function endOf(text: string, node: ParsedNode): number {
  const end = node.range[1];
  return node.srcToken?.type === 'block-scalar' && text[end - 1] === '\n' ? end - 1 : end;
}

/** The `end` of a collection without brackets is too far here: it is that of its last member. */
function extentOf(
  text: string,
  member: ParsedPair | ParsedNode,
  item: CST.CollectionItem,
  next: CST.CollectionItem | undefined,
): Extent {
  const [key, value] = isPair(member) ? [member.key, member.value] : [undefined, member];
  const leading = item.start.filter(isMark);
  // In `[a: 1]`, what comes before the key belongs to the mapping inside.
  const marks = key ? (item.sep ?? []).filter(isMark) : item.sep ? [] : leading;
  const last = marks.at(-1);
  const colon = item.key ? undefined : item.sep?.find(isMark);
  const from = (leading[0] ?? colon)?.offset ?? (key ?? value)!.range[0];
  const mark = last ? last.offset + last.source.length : key ? endOf(text, key) : from;
  const isEmpty = !value || value.range[0] === value.range[1];
  return {
    from,
    mark,
    start: isEmpty ? mark : key || !item.sep ? value.range[0] : from,
    end: isEmpty ? mark : endOf(text, value),
    tag: marks.find(({ type }) => type === 'tag'),
    comma: next?.start.find(({ type }) => type === 'comma')?.offset,
    lacksColon: !!key && !last,
  };
}

/** One extent for each of the collection's items. */
export function extentsOf(text: string, collection: YAMLMap.Parsed | YAMLSeq.Parsed): Extent[] {
  const members: readonly (ParsedPair | ParsedNode)[] = collection.items;
  const token = collection.srcToken as CST.BlockMap | CST.FlowCollection | undefined;
  // Comments and a last comma are items of the token too.
  const all: readonly CST.CollectionItem[] = token?.items ?? [];
  const items =
    token?.type === 'flow-collection' ? all : all.filter(({ start }) => start.some(isMark));
  return members.map((member, index) => {
    const item = isPair(member) ? member.srcToken! : items[index]!;
    return extentOf(text, member, item, items[index + 1]);
  });
}

/** The extent of a document's own value. */
export function rootExtent(text: string, root: ParsedNode | null): Extent {
  const start = root?.range[0] ?? text.length;
  const end = root ? endOf(text, root) : start;
  return {
    from: start,
    mark: start,
    start,
    end,
    tag: undefined,
    comma: undefined,
    lacksColon: false,
  };
}
