import { configError } from '../base/errors.js';
import { inputTexts } from '../base/item.js';
import { Report } from '../base/report.js';
import { type Layer, Priority } from '../base/source.js';
import { listOf, plural, printable } from '../base/text.js';
import { convert } from '../convert/convert.js';
import { resolvePath, type Surroundings } from '../convert/paths.js';
import type { ConfigSettings } from '../definition/app.js';
import { chooseFormat } from '../formats/formats.js';
import { path } from '../host/builtins.js';
import { readBytes } from '../host/files.js';
import type { NamedItem } from '../tree/items.js';
import type { Tree } from '../tree/nodes.js';
import { flagsOf } from '../tree/query.js';
import { discoverFiles } from './discovery.js';
import { readContents, type TextContext } from './text.js';

export const STDIN_NAME = '<stdin>';

export interface FileContext extends Surroundings, TextContext {
  readonly readStdin: () => Uint8Array | undefined;
}

/** The files that survive `config.max`. */
function limitFiles(
  items: readonly NamedItem[],
  { max, repeat = 'last' }: ConfigSettings,
  report: Report,
): NamedItem[] {
  const ordered = [...items];
  if (typeof max !== 'number' || items.length <= max || repeat === 'all') return ordered;
  const { origin } = items[0]!;
  if (repeat === 'error') {
    report.fail({
      code: 'count',
      message: `${origin.name} takes at most ${plural(max, 'file')}, not ${items.length}`,
      origin,
    });
    return [];
  }
  const dropped = repeat === 'first' ? ordered.splice(max) : ordered.splice(0, items.length - max);
  const names = printable(
    listOf(
      dropped.flatMap(({ inputs }) => inputTexts(inputs)),
      'and',
    ),
  );
  report.warn({
    code: 'count',
    message: `${origin.name} takes at most ${plural(max, 'file')}; not read: ${names}`,
    origin,
  });
  return ordered;
}

/** A file's name after `config.transform`; `undefined` if that refuses it. */
function transformName(
  tree: Tree,
  item: NamedItem,
  context: Surroundings,
  report: Report,
): string | undefined {
  const leaf = tree.configOption;
  if (!leaf?.transforms.length || item.inputs[0] === '-')
    return item.refused ? undefined : inputTexts(item.inputs)[0];
  const layer: Layer = { kind: 'argv', priority: 0, items: [] };
  const claim = {
    rank: 0,
    mentions: [{ item, name: leaf.names[0] ?? item.target!, layer, keys: [] }],
  };
  const before = report.errors.length;
  const { value } = convert(leaf, 'config', [claim], undefined, context, report);
  // A file that cannot be found is the same fault with or without a transform.
  for (let index = before; index < report.errors.length; index++)
    report.errors[index] = { ...report.errors[index]!, code: 'file' };
  return (value as string[] | undefined)?.[0];
}

function defaultFiles(tree: Tree, config: ConfigSettings, context: Surroundings): string[] {
  const { discover } = config;
  if (discover)
    return discoverFiles(
      tree.name,
      config.default ?? `${tree.name}.toml`,
      discover === true ? {} : discover,
      context,
    );
  if (config.default === undefined) return [];
  const item = {
    parents: [],
    name: 'config',
    inputs: [config.default],
    origin: { source: 'default', name: 'default' },
  };
  return [transformName(tree, item, context, new Report()) ?? config.default];
}

function readFile(
  tree: Tree,
  given: string,
  context: FileContext,
  report: Report,
): Layer | undefined {
  const { format, priority = Priority.file } = tree.settings.config ?? {};
  const isStdin = given === '-';
  const name = isStdin ? STDIN_NAME : given.startsWith('~') ? resolvePath(given, context) : given;
  const lookup = { path: name, found: true };
  if (!isStdin) report.files.push(lookup);
  const bytes = isStdin
    ? context.readStdin()
    : readBytes(path.resolve(context.cwd, name), name, context.limits.bytes);
  lookup.found = !!bytes;
  return (
    bytes && {
      kind: 'config',
      priority,
      items: readContents(
        bytes,
        name,
        isStdin ? 'stream' : 'file',
        chooseFormat(format, name),
        context,
      ),
    }
  );
}

/** Reads the files that `named` lists, or else the default ones. `hasStream` meets `config.required`. */
export function readConfigFiles(
  tree: Tree,
  named: readonly NamedItem[],
  hasStream: boolean,
  context: FileContext,
  report: Report,
): Layer[] {
  const { config } = tree.settings;
  if (!config) return [];
  const layers: Layer[] = [];
  const errorsBefore = report.errors.length;
  for (const item of limitFiles(named, config, report)) {
    const name = transformName(tree, item, context, report);
    if (name === undefined) continue;
    report.attempt(() => {
      if (name === '')
        throw configError('file', `${item.label} is empty: name a file`, item.origin);
      const layer = readFile(tree, name, context, report);
      if (!layer)
        throw configError(
          'file',
          `cannot read ${name}: there is no such file; check ${item.label}`,
          item.origin,
        );
      layers.push(layer);
    });
  }
  if (named.length > 0) return layers;
  const defaults = defaultFiles(tree, config, context);
  for (const name of defaults) {
    const layer = report.attempt(() => readFile(tree, name, context, report));
    if (layer) layers.push(layer);
  }
  if (
    config.required &&
    !hasStream &&
    layers.length === 0 &&
    report.errors.length === errorsBefore
  ) {
    const flags = flagsOf(tree.configOption!).slice(0, 1);
    const cures = [
      ...defaults.slice(-1).map((name) => `create ${printable(config.default ?? name)}`),
      ...flags.map(({ flag }) => `name one with ${flag}`),
    ];
    report.fail({ code: 'file', message: `a config file is required: ${listOf(cures)}` });
  }
  return layers;
}
