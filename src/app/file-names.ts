'use late';

import { printable } from '../base/text.js';
import { Binder } from '../bind/bind.js';
import type { Data, Layer } from '../data/data.js';
import { evaluateOption } from '../evaluate/option.js';
import { Reading } from '../evaluate/reading.js';
import { statOf } from '../host/files.js';
import { locateFile, type Surroundings } from '../host/paths.js';
import { stackOf } from '../merge/options.js';
import { Report, type Veil } from '../report/report.js';
import { replacePlaceholders } from '../tree/file-names.js';
import type { LeafNode, Tree } from '../tree/nodes.js';
import { defaultOf } from '../tree/query.js';
import { bindLayers } from './bind-layers.js';

interface Parse {
  readonly tree: Tree;
  readonly report: Report;
  readonly surroundings: Surroundings;
}

/** An option's value as part of a name. Without `text`, it has none or a bad one. */
interface Filling {
  readonly text: string | undefined;
  readonly data: Data | undefined;
  readonly refusal: string | undefined;
}

/** Gives a name with its `{path}`s filled, or nothing if it is to be skipped. */
export type FillName = (name: string) => string | undefined;

function refusalOf(leaf: LeafNode, text: string, data: Data | undefined): string | undefined {
  if (leaf.secret || data?.item.sensitive) return 'it cannot be a secret';
  return /[/\\]|^\.\.$/.test(text) ? 'it cannot hold / or \\, or be ..' : undefined;
}

function fillingsFrom(
  { tree, surroundings }: Parse,
  layers: readonly Layer[],
): (leaf: LeafNode) => Filling {
  // What is wrong with a layer or a value is told when all are resolved together.
  const binder = new Binder(tree, new Report());
  const bindings = bindLayers(binder, layers).map(({ binding }) => binding);
  const known = new Map<LeafNode, Filling>();
  return (leaf) => {
    if (known.has(leaf)) return known.get(leaf)!;
    const reading = new Reading(leaf, leaf.path, surroundings, new Report());
    const { value, winners } = evaluateOption(reading, stackOf(bindings, leaf), defaultOf(leaf));
    const data = winners.at(-1)?.at(-1)?.data;
    const text = String(value ?? '');
    const refusal = text === '' ? undefined : refusalOf(leaf, text, data);
    const filling = { text: text === '' || refusal ? undefined : text, data, refusal };
    known.set(leaf, filling);
    return filling;
  };
}

function fill(
  { root }: Tree,
  name: string,
  textOf: (leaf: LeafNode) => string | undefined,
): string | undefined {
  let isSkipped = false;
  const filled = replacePlaceholders(root, name, (leaf) => {
    const text = textOf(leaf);
    isSkipped ||= text === undefined;
    return text ?? '';
  });
  // A value stays within its part of the name: it makes no `..`, and means no home folder.
  const climbs = (path: string): number =>
    path.split(/[/\\]/).filter((part) => part === '..').length;
  if (isSkipped || climbs(filled) > climbs(name)) return undefined;
  return filled[0] === '~' && name[0] !== '~' ? `./${filled}` : filled;
}

/** Fills names with what `layers` and the defaults say, and reports a value that cannot be in one. */
export function nameFiller(parse: Parse, layers: readonly Layer[]): FillName {
  const { tree, report } = parse;
  const fillingOf = fillingsFrom(parse, layers);
  return (name) =>
    fill(tree, name, (leaf) => {
      const { text, data, refusal } = fillingOf(leaf);
      const { path } = leaf;
      if (refusal && !report.errors.some((told) => told.path === path)) {
        const message = (veil: Veil): string =>
          `${data ? veil.name(data) : path} is part of the name ${printable(name)}, so ${refusal}`;
        report.fail({ code: 'validation', message, path, ...(data && { data }) });
      }
      return text;
    });
}

/** Warns where a file sets an option of `names` too late for it to choose the file that it suggests. */
export function warnOfLateChoices(
  parse: Parse,
  names: readonly string[],
  chosen: FillName,
  layers: readonly Layer[],
): void {
  const { tree, report, surroundings } = parse;
  const fillingOf = fillingsFrom(parse, layers);
  for (const name of names) {
    const used: LeafNode[] = [];
    const wanted = fill(tree, name, (leaf) => (used.push(leaf), fillingOf(leaf).text));
    if (wanted === undefined || wanted === chosen(name)) continue;
    const isLate = (data?: Data): unknown =>
      data?.item.origin.line ?? data?.layer.conventions.stored;
    const leaf = used.find((one) => isLate(fillingOf(one).data));
    const wasRead = report.files.some(({ path }) => path === wanted);
    if (!leaf || wasRead || !statOf(locateFile(wanted, surroundings).file)) continue;
    const data = fillingOf(leaf).data!;
    const message = (veil: Veil): string =>
      `${veil.name(data)} is set too late to choose ${printable(wanted)}, which is not read: set it in the environment or on the command line`;
    report.warn({ code: 'ambiguous', message, path: leaf.path, data });
  }
}
