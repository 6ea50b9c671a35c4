import { fileLayer, learnVariables, sessionFor } from '../app/alone.js';
import { readStdin, type Session } from '../app/session.js';
import { configError } from '../base/errors.js';
import { listFormats } from '../base/format-names.js';
import type { Format } from '../base/format.js';
import { quote } from '../base/text.js';
import type { Layer } from '../data/data.js';
import { chooseFormat, formatNamed } from '../formats/formats.js';
import { readBytes } from '../host/files.js';
import type { Tree } from '../tree/nodes.js';
import { redact } from '../tree/secret-names.js';

/** Reads one file, or standard input for `-`. What is wrong with it is in the session's report. */
export function readAlone(tree: Tree, file: string): { session: Session; layer: Layer } {
  const session = sessionFor(tree, process.cwd());
  const contents = (): Uint8Array => {
    const bytes = file === '-' ? readStdin(tree.limits) : readBytes(file, file, tree.limits.bytes);
    if (!bytes)
      throw configError('file', `cannot read ${redact(tree, file)}: there is no such file`);
    return bytes;
  };
  const format = chooseFormat(undefined, file, tree.settings.config);
  return { session, layer: fileLayer(session, contents, file, format) };
}

/** As `readAlone`, with the files that it includes and with its variables put in. */
export function readWhole(tree: Tree, file: string): { session: Session; layer: Layer } {
  const { session, layer } = readAlone(tree, file);
  if (tree.settings.config?.expand) learnVariables(session);
  return { session, layer: session.complete(layer) };
}

/** The app's format that an argument names. */
export function formatArgument({ settings: { config } }: Tree, flag: string, name: string): Format {
  const format = formatNamed(name, config);
  if (format) return format;
  const names = listFormats(config);
  throw configError('conversion', `${flag}: the app has no format ${quote(name)}: use ${names}`);
}

/** The app, but with every unknown key an error, unless it takes such keys on purpose. */
export function refusingUnknownKeys(tree: Tree, always = false): Tree {
  const { config } = tree.settings;
  if (!always && (config?.extras ?? 'warn') !== 'warn') return tree;
  return { ...tree, settings: { ...tree.settings, config: { ...config, extras: 'error' } } };
}
