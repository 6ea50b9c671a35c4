import { startOfLine } from '../../formats/editing/lines.js';
import { commonest } from '../../formats/editing/style.js';
import type { Draft } from '../drafts.js';
import { type Style, USUAL_STYLE } from '../layout.js';
import type { YamlNode } from '../nodes.js';
import { looksTyped, type Quote, standsBare } from '../write-scalar.js';
import type { Place, Places } from './places.js';

const BOOLEANS = ['true false', 'yes no', 'on off'].flatMap((pair) =>
  [pair, pair.toUpperCase(), pair.replace(/\b./g, (first) => first.toUpperCase())].map((words) =>
    words.split(' '),
  ),
);

function quoteOf(node: YamlNode): Quote | undefined {
  return node.style === 'single' || node.style === 'double' ? node.style : undefined;
}

/** Whether text that needs no quotes has them, if the node is such text. */
function choosesQuotes(node: YamlNode): boolean | undefined {
  if (node.kind !== 'scalar' || node.style === 'block' || typeof node.input !== 'string') return;
  const isFree = !looksTyped(node.input) && standsBare(node.input, false, USUAL_STYLE);
  return isFree ? node.style !== 'plain' : undefined;
}

/** `style`, with the quotes that most of the nodes have. */
export function quotingAs(nodes: readonly YamlNode[], style: Style): Style {
  const quote = commonest(nodes.map(quoteOf)) ?? style.quote;
  return { ...style, quote, quotesText: commonest(nodes.map(choosesQuotes)) ?? style.quotesText };
}

/** A boolean in the words of the opposite that it replaces: `no` for `yes`. */
export function wordedAs(old: YamlNode, draft: Draft): Draft {
  if (old.kind !== 'scalar' || draft.kind !== 'scalar' || typeof draft.value !== 'boolean')
    return draft;
  const index = Number(!draft.value);
  const words = BOOLEANS.find((pair) => pair[1 - index] === old.input);
  return words ? { kind: 'word', text: words[index]! } : draft;
}

/** How the file writes what it has, for what is new in it. */
export function styleOfFile(text: string, places: Places, canEncode: Style['canEncode']): Style {
  const own = [...places.bySlot.values()].filter(({ node }) => !node.alias);
  const keyed = own.filter(({ key }) => key !== undefined);
  const columnOf = ({ node }: Place): number => node.slot.from - startOfLine(text, node.slot.from);
  const stepOf = (kind: YamlNode['kind']): number | undefined =>
    commonest(
      keyed.map((place) => {
        const first = place.members.find(({ isBorrowed }) => !isBorrowed) ?? place.merge;
        const isBelow = place.node.kind === kind && place.node.style === 'block';
        return isBelow && first ? columnOf(first) - columnOf(place) : undefined;
      }),
    );
  const lists = keyed.map(({ node }) => {
    if (node.kind !== 'array' || node.isMixed || node.elements.length === 0) return undefined;
    return node.style === 'block' ? 'block' : 'short';
  });
  const listStep = stepOf('array');
  const step = stepOf('table') ?? (listStep || USUAL_STYLE.step);
  return {
    ...quotingAs(
      own.map(({ node }) => node),
      USUAL_STYLE,
    ),
    step,
    listStep: listStep ?? step,
    lists: commonest(lists) ?? 'short',
    quotesKeys: keyed.length > 1 && keyed.every(({ node }) => /["']/.test(text[node.slot.from]!)),
    canEncode,
  };
}
