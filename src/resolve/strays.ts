import type { Issue } from '../base/errors.js';
import { inputTexts, isMarker, labelOf } from '../base/item.js';
import type { Problem, Report } from '../base/report.js';
import type { Layer } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { clip, printable } from '../base/text.js';
import { subjectOf } from '../convert/complaints.js';
import { keysIn } from '../tree/file-keys.js';
import type { NamedItem } from '../tree/items.js';
import type { CommandNode, Container, LeafNode, ListNode, Tree } from '../tree/nodes.js';
import { filePathOf, headerOf } from '../tree/query.js';

/** An issue that points at an item's key. */
export function atKey(
  item: NamedItem,
  code: Issue['code'],
  message: string,
  path?: string,
): Problem {
  const { origin, keyColumn } = item;
  const at = keyColumn === undefined ? origin : { ...origin, column: keyColumn };
  const isKey = keyColumn !== undefined || !!item.bare || isMarker(item);
  return {
    code,
    message,
    ...(path !== undefined && { path }),
    origin: at,
    ...(isKey && { atKey: true }),
  };
}

/** Deals with what a source says that the app does not take, as its `extras` settings ask. */
export class Strays {
  constructor(
    private readonly tree: Tree,
    private readonly args: readonly string[],
    private readonly report: Report,
  ) {}

  private get mode(): string {
    return this.tree.settings.config?.extras ?? 'warn';
  }

  /** `depth` is the index of the part of its path that `container` does not have. */
  unknownKey(item: NamedItem, container: Container, depth: number): void {
    this.inConfig(item, () => {
      const path = isMarker(item) ? item.parents : [...item.parents, item.name];
      const suggestion = this.report.suggest(path[depth] ?? '', () => keysIn(container));
      const meant =
        suggestion === undefined ? this.elsewhere(item) : path.with(depth, suggestion).join('.');
      // A secret that lost its key, or went on into the next line, would be shown as one.
      const isOdd = item.bare || !/^[\w.-]{1,40}$/.test(item.name);
      if (this.tree.hasSecrets && isOdd && !isMarker(item))
        return `unknown key (not shown, as it may be a secret)${didYouMean(suggestion)}`;
      return `unknown ${isMarker(item) ? 'section' : 'key'} ${subjectOf(item)}${didYouMean(meant && printable(clip(meant)))}`;
    });
  }

  /** A value where the app has a section, a list of sections or a command. */
  valueForTable(item: NamedItem, container: Container): void {
    const { kind } = container;
    const message = `${subjectOf(item)} is ${kind === 'command' ? 'a command' : 'a section'}, not a value: write its keys under ${headerOf(container)}`;
    if (kind === 'list') this.report.fail(atKey(item, 'conversion', message));
    else this.inConfig(item, () => message);
  }

  notConfigurable(item: NamedItem, node: LeafNode | ListNode): void {
    if (this.mode === 'ignoreAll') return;
    const flag =
      node.kind === 'leaf' && node.role !== 'positional' ? node.names[0]!.flag : 'the command line';
    this.report.fail(
      atKey(
        item,
        'notConfigurable',
        `${subjectOf(item)} cannot be set in a config file: use ${flag}`,
        node.path,
      ),
    );
  }

  /** A member of a disabled group, or a disabled command, in `command`. */
  disabled(
    item: NamedItem,
    layer: Layer,
    command: CommandNode,
    path: string,
    reason: string,
  ): void {
    const message = `${subjectOf(item)} is not available: ${reason}`;
    if (layer.kind === 'config') return this.inConfig(item, () => message);
    if (layer.kind === 'env')
      return this.report.warn({ code: 'extras', message, path, origin: item.origin });
    const { extras, prefixCommand } = command.grammar;
    const { from = 0, to } = item;
    if (extras === 'capture' || prefixCommand) {
      const texts = to === undefined ? inputTexts(item.inputs) : this.args.slice(from, to);
      for (const text of texts) this.report.remaining.push({ at: from, text });
    } else if (extras === 'error')
      this.report.fail({ code: 'extras', message, path, origin: item.origin });
  }

  private inConfig(item: NamedItem, message: () => string): void {
    const { mode, report } = this;
    if (mode === 'warn') report.warnings.push(atKey(item, 'extras', message()));
    else if (mode === 'error') report.errors.push(atKey(item, 'extras', message()));
    else if (mode === 'capture' && !isMarker(item)) {
      for (const text of inputTexts(item.inputs, [labelOf(item)]))
        report.remaining.push({ at: this.args.length, text });
    }
  }

  /** The same key in another section: the header may be wrong or missing. */
  private elsewhere(item: NamedItem): string | undefined {
    const leaf =
      isMarker(item) || !this.report.maySuggest
        ? undefined
        : this.tree.leaves.find(({ name }) => name === item.name);
    return leaf && filePathOf(leaf);
  }
}
