'use late';

import { WEIGHT } from '../base/budget.js';
import { inputTexts, isMarker } from '../base/item.js';
import { closest, didYouMean } from '../base/suggest.js';
import { clip, fold, listOf, printable } from '../base/text.js';
import { childrenOf, type Data, keysOf, type Layer, statedIn } from '../data/data.js';
import { atKey, type Report, type Veil, type Wording } from '../report/report.js';
import { findKey, holdsTable, isDefaultSection, isName, keysIn } from '../tree/file-keys.js';
import type { CommandNode, Container, LeafNode, ListNode, Node, Tree } from '../tree/nodes.js';
import { displayName, filePathOf, headerOf } from '../tree/query.js';

// Each suggestion compares with every known name; a cap keeps the cost linear.
const MAX_SUGGESTIONS = 50;

interface Context {
  readonly tree: Tree;
  readonly report: Report;
}

/** Does with a key that the app does not take what `config.extras` asks. */
function inConfig({ tree, report }: Context, data: Data, message: Wording): void {
  const { item } = data;
  const mode = tree.settings.config?.extras ?? 'warn';
  if (item.inherited) return;
  if (mode === 'warn') report.warn(atKey(data, 'extras', message));
  else if (mode === 'error') report.fail(atKey(data, 'extras', message));
  else if (mode === 'capture' && !isMarker(item)) {
    const keys = keysOf(data).slice(Number(isDefaultSection(tree.root, item.parents[0])));
    report.budget.spend(WEIGHT.extra, item.origin);
    for (const text of inputTexts(item.inputs, [item.label ?? keys.join('.')]))
      report.remaining.push({ at: Number.MAX_SAFE_INTEGER, text });
  }
}

const handedDown = new WeakMap<Layer, Set<string>>();

/** Whether a key of `[DEFAULT]` is there for the sections that inherit it. */
function servesSections({ root, leaves }: Tree, { item, layer }: Data): boolean {
  if (!isDefaultSection(root, item.parents[0])) return false;
  if (!handedDown.has(layer)) {
    const known = new Set(leaves.map(({ name }) => fold(name)));
    const names = layer.items.flatMap(({ inherited, name }) => (inherited ? fold(name) : []));
    handedDown.set(layer, new Set(names.filter((name) => known.has(name))));
  }
  return handedDown.get(layer)!.has(fold(item.name));
}

/** `kind = s3`, if `container` is a variant and another has this key. */
function variantWith(container: Container, key: string): string | undefined {
  const section = container.kind === 'section' ? container.viewOf : undefined;
  const names = [...(section?.variants ?? [])].filter(
    ([, view]) => view !== container && findKey(view, key, false),
  );
  return names[0] && `${section!.children[0]!.name} = ${listOf(names.map(([name]) => name))}`;
}

/** For a key such as `db.host` in a syntax whose dots divide nothing. */
function nestingAdvice(container: Container, key: string): string | undefined {
  const dot = key.indexOf('.');
  const target = dot > 0 && findKey(container, key.slice(0, dot), true);
  if (!target || (isName(target) && !holdsTable(target))) return undefined;
  const { name } = isName(target) ? target.leaf : target;
  return `: this dot is part of the key, so nest what follows it under ${name}`;
}

/** `data` is the member that `container` does not have. */
export function unknownKey(context: Context, data: Data, container: Container): void {
  const { tree, report } = context;
  for (const stated of statedIn(data)) {
    if (servesSections(tree, stated)) continue;
    const suggests = report.warnings.length + report.errors.length < MAX_SUGGESTIONS;
    inConfig(context, stated, (veil) => {
      const suggestion = suggests ? closest(data.key, keysIn(container)) : undefined;
      const nesting = nestingAdvice(container, data.key);
      if (!veil.showsKey(stated))
        return `unknown key (not shown, as it may be a secret)${nesting ?? didYouMean(suggestion)}`;
      if (nesting) return `unknown key ${veil.name(stated)}${nesting}`;
      const isSection = !!childrenOf(stated);
      const home = variantWith(container, data.key);
      if (home) return `unknown key ${veil.name(stated)}: it belongs to ${home}`;
      // The same key in another section: the header may be wrong or missing.
      const elsewhere =
        suggests && !isSection && tree.leaves.find(({ name }) => name === stated.key);
      const meant =
        suggestion === undefined
          ? elsewhere && filePathOf(elsewhere)
          : keysOf(stated)
              .with(keysOf(data).length - 1, suggestion)
              .join('.');
      const advice = didYouMean(
        meant ? printable(clip(meant)) : undefined,
        clip(keysOf(stated).join('.')),
      );
      return `unknown ${isSection ? 'section' : 'key'} ${veil.name(stated)}${advice}`;
    });
  }
}

/** A value where the app has a section, a list of sections or a command. */
export function valueForTable(context: Context, data: Data, container: Container): void {
  const { kind } = container;
  const noun = kind === 'command' ? 'a command' : 'a section';
  const hasHeaders = !/\.(?:ya?ml|json[c5]?)$/i.test(data.item.origin.name);
  const cure = `write its keys ${hasHeaders ? `under ${headerOf(container)}` : 'inside it'}`;
  const message = (veil: Veil): string =>
    childrenOf(data) && !(kind === 'list' && container.isKeyed)
      ? `${veil.name(data)} holds null or another value among its tables: remove that`
      : `${veil.name(data)} is ${noun}, not ${childrenOf(data) ? 'an array' : 'a value'}: ${cure}`;
  if (kind === 'list') context.report.fail(atKey(data, 'conversion', message));
  else for (const stated of statedIn(data)) inConfig(context, stated, message);
}

/** The elements of an array of tables, where the app has one table. */
export function severalForOne({ report }: Context, tables: readonly Data[]): void {
  const [, second] = tables.filter(({ item }) => item.element);
  const message = (veil: Veil): string =>
    `${veil.name(second!)} is one table, so the elements of this list are read as one: keep one table`;
  if (second) report.warn(atKey(second, 'ambiguous', message));
}

export function refuseInConfig(context: Context, data: Data, node: LeafNode | ListNode): void {
  if (context.tree.settings.config?.extras === 'ignoreAll' || data.item.inherited) return;
  const flag =
    node.kind === 'leaf' && node.role !== 'positional' ? displayName(node) : 'the command line';
  const message = (veil: Veil): string =>
    `${veil.name(data)} cannot be set in a config file: use ${flag}`;
  context.report.fail(atKey(data, 'notConfigurable', message, node.path));
}

/** What was said of a disabled member of `node`'s command. */
export function disabled(
  context: Context & { readonly args: readonly string[] },
  data: Data,
  node: Node,
  reason: string,
): void {
  const { report, args } = context;
  const { item, layer } = data;
  const about =
    (part: Data): Wording =>
    (veil) =>
      `${veil.name(part)} is not available: ${reason}`;
  const problem = { code: 'extras', message: about(data), path: node.path, data } as const;
  const { extras, prefixCommand } = (node.owner as CommandNode).grammar;
  if (layer.conventions.extras === 'config') {
    const parts = node.kind === 'leaf' ? statedIn(data) : [data];
    for (const stated of parts) inConfig(context, stated, about(stated));
  } else if (layer.conventions.extras === 'warn') report.warn(problem);
  else if (extras === 'capture' || prefixCommand) {
    for (const stated of node.kind === 'list' ? statedIn(data).map((part) => part.item) : [item]) {
      const { firstArgument: at = 0, endArgument, inputs } = stated;
      const texts = endArgument === undefined ? inputTexts(inputs) : args.slice(at, endArgument);
      for (const text of texts) report.remaining.push({ at, text });
    }
  } else if (extras === 'error') report.fail(problem);
}
