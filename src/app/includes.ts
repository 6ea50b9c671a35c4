'use late';

import { configError, ConfigError, isRefusal } from '../base/errors.js';
import type { Format } from '../base/format.js';
import { type ConfigItem, inputTexts, isMarker } from '../base/item.js';
import type { Origin } from '../base/origin.js';
import type { SourceContext } from '../base/source.js';
import { clip, fold, printable } from '../base/text.js';
import type { Layer } from '../data/data.js';
import { chooseFormat, statedFormat } from '../formats/formats.js';
import { fs, path } from '../host/builtins.js';
import { canAccess, statOf } from '../host/files.js';
import { locateFile, type Surroundings } from '../host/paths.js';
import type { Report } from '../report/report.js';
import { lookForFile, readContents } from '../sources/text.js';
import { filesMatching } from '../sources/wildcard.js';
import type { Tree } from '../tree/nodes.js';
import { nodesNamed } from '../tree/paths.js';
import { redact } from '../tree/secret-names.js';

const MAX_DEPTH = 32;
const MAX_FILES = 1000;

/** What following includes needs of a parse. */
export interface Including {
  readonly tree: Tree;
  readonly report: Report;
  readonly surroundings: Surroundings;
  /** Reads a file as a layer like `outer`, with its variables put in. */
  readLike(outer: Layer, read: (context: SourceContext) => ConfigItem[]): Layer;
}

/** One file on the way down. `real` is absent for text that is in no file. */
interface Link {
  readonly name: string;
  readonly real: string | undefined;
}

/** Whether an item is the key of `config.include`. */
export function isIncludeKey({ root, settings }: Tree, item: ConfigItem): boolean {
  const { parents, name } = item;
  const key = settings.config?.include;
  if (key === undefined || parents.length > 1 || isMarker(item) || fold(name) !== fold(key))
    return false;
  const [section] = parents;
  return !section || (fold(section) === 'default' && nodesNamed(root, section, true).length === 0);
}

/** `config.format` is for the app's own kind of file, not for one whose extension names another. */
function formatOf({ settings: { config = {} } }: Tree, name: string): Format {
  const own = chooseFormat(undefined, name, config);
  const byExtension = statedFormat(undefined, name, { formats: config.formats });
  const fits = own.extensions?.some((extension) => name.toLowerCase().endsWith(extension));
  return fits || config.format === undefined ? own : (byExtension ?? own);
}

/** The names that the key gives. */
export function namesIn({
  inputs,
  split,
  isNull,
  bare,
  sensitive,
  failure,
  name,
}: ConfigItem): string[] {
  if (failure) throw configError(failure.code, `${name}: ${failure.message}`);
  if (bare) throw configError('file', `${name} needs the name of a file`);
  if (sensitive) throw configError('file', `${name}: a secret cannot be part of a file's name`);
  const [text] = inputs;
  try {
    const pieces = isNull ? [] : split && typeof text === 'string' ? split(text) : inputs;
    return inputTexts(pieces).filter((piece) => piece !== '');
  } catch (error) {
    throw isRefusal(error) ? configError('syntax', `${name}: ${error.message}`) : error;
  }
}

function realPathOf(name: string, surroundings: Surroundings): string | undefined {
  const { file } = locateFile(name, surroundings);
  return statOf(file)?.isFile() ? fs.realpathSync(file) : undefined;
}

class Includer {
  /** By real path, each file's layer after those of the files that it includes. */
  private readonly known = new Map<string, Layer[]>();
  private files = 0;
  private failures = 0;
  private bytes = 0;
  private isOverLimit = false;

  constructor(private readonly parse: Including) {}

  /** The layers that a layer includes, lowest first, and then itself without the key. */
  layersOf(given: Layer, outer: readonly Link[]): Layer[] {
    const { tree } = this.parse;
    const keys = given.items.filter((item) => isIncludeKey(tree, item));
    if (keys.length === 0) return [given];
    const layer = Object.assign(given, {
      items: given.items.filter(
        (item) => !isIncludeKey(tree, item.inherited ? { ...item, parents: [] } : item),
      ),
    });
    const { origin } = keys[0]!;
    const real =
      origin.source === 'file' ? realPathOf(origin.name, this.parse.surroundings) : undefined;
    const chain = [...outer, { name: origin.name, real }];
    const included = new Set<Layer>();
    const add = (one: Layer): void => void (included.delete(one), included.add(one));
    for (const key of keys) {
      const attempt = <T>(index: number, action: () => T[]): T[] =>
        this.attempt(layer, { ...key.origin, ...positionOf(key, index) }, chain, action);
      for (const [index, text] of attempt(-1, () => namesIn(key)).entries()) {
        for (const name of attempt(index, () => this.filesNamed(text, key.origin, real)))
          attempt(index, () => this.read(name, layer, chain)).forEach(add);
      }
    }
    return [...included, layer];
  }

  /** Tells a failure at the key, with the files that led to it. */
  private attempt<T>(layer: Layer, origin: Origin, chain: Link[], action: () => T[]): T[] {
    try {
      return this.isOverLimit ? [] : action();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const { code, message } = error.issues[0]!;
      const way = chain.length > 1 ? ` (${chain.map(({ name }) => name).join(' includes ')})` : '';
      this.isOverLimit = code === 'limit' || ++this.failures === MAX_FILES;
      this.parse.report.fail({ code, message: message + printable(way), origin, layer });
      return [];
    }
  }

  private filesNamed(text: string, from: Origin, own: string | undefined): string[] {
    const { tree, surroundings, report } = this.parse;
    if (redact(tree, text, 'exact') !== text)
      throw configError('file', 'this holds settings, not the name of a file');
    const isRooted = from.source !== 'file' || path.isAbsolute(text) || /^~[/\\]/.test(text);
    const given = isRooted ? text : path.join(path.dirname(from.name), text);
    if (!text.includes('*')) return [given];
    if (path.dirname(text).includes('*'))
      throw configError('file', `cannot include ${clip(text)}: * works in the last part only`);
    const { name, file } = locateFile(path.dirname(given), surroundings);
    report.dependencies.push(name);
    const awaited = (link: string): unknown => report.dependencies.push(path.join(name, link));
    return filesMatching(file, name, path.basename(given), awaited)
      .map((match) => path.join(name, match))
      .filter((match) => realPathOf(match, surroundings) !== own);
  }

  private read(given: string, outer: Layer, chain: readonly Link[]): Layer[] {
    const { tree, surroundings, report } = this.parse;
    const { name, file } = locateFile(given, surroundings);
    const refuse = (reason: string, code: 'file' | 'limit' = 'file'): never => {
      report.dependencies.push(name);
      throw configError(code, `cannot include ${clip(name, 500)}: ${reason}`);
    };
    const stats = statOf(file) ?? refuse('there is no such file');
    if (stats.isDirectory()) refuse('it is a directory; add /* for the files in it');
    if (!stats.isFile()) refuse('it is not a regular file');
    if (!canAccess(file, 'R_OK')) refuse('permission denied; check its owner and mode');
    const real = fs.realpathSync(file);
    if (chain.some((link) => link.real === real)) refuse('that makes a cycle; remove one include');
    const known = this.known.get(real);
    if (known) return known;
    const { bytes } = tree.limits;
    if (chain.length > MAX_DEPTH)
      refuse(`includes are nested more than ${MAX_DEPTH} deep`, 'limit');
    if (++this.files > MAX_FILES) refuse(`more than ${MAX_FILES} files are included`, 'limit');
    if ((this.bytes += stats.size) > bytes)
      refuse(
        `the included files have more than ${bytes} bytes; the app can raise limits.bytes`,
        'limit',
      );
    const layer = this.parse.readLike(outer, (context) => {
      const found = lookForFile(given, context).bytes;
      return found ? readContents(found, name, 'file', formatOf(tree, name), context) : [];
    });
    const layers = this.layersOf(layer, chain);
    this.known.set(real, layers);
    return layers;
  }
}

function positionOf({ locate }: ConfigItem, index: number): Partial<Origin> {
  const place = index < 0 ? undefined : locate?.(index);
  return place ? { line: place.line, column: place.column } : {};
}

/** The layers of files and of all that they include, each file once, at its highest place. */
export function eachFileOnce(layers: readonly Layer[], surroundings: Surroundings): Layer[] {
  const byFile = new Map<unknown, Layer>();
  for (const layer of layers.flatMap((outer) => [...(outer.included ?? []), outer])) {
    const [name] = layer.texts.keys();
    const key = (name !== undefined && realPathOf(name, surroundings)) || layer;
    byFile.delete(key);
    byFile.set(key, Object.assign(layer, { included: undefined }));
  }
  return [...byFile.values()];
}

/** Takes the key of `config.include` out of a layer, and gives the layers of the files that it names. */
export function readIncludes(parse: Including, layer: Layer): Layer[] {
  return new Includer(parse).layersOf(layer, []).slice(0, -1);
}
