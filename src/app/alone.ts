import type { Format } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import { type Layer, Priority } from '../base/source.js';
import { readContents } from '../sources/text.js';
import type { Tree } from '../tree/nodes.js';
import { Session } from './session.js';

/** A parse of one file, without arguments, variables, other files or callbacks. */
export function sessionFor(tree: Tree, cwd: string): Session {
  return new Session(tree, { argv: [], env: process.env, cwd }, { silent: true });
}

export function fileLayer(
  { surroundings, report }: Session,
  contents: Uint8Array,
  name: string,
  format: Format,
): Layer {
  const items: ConfigItem[] =
    report.attempt(() => readContents(contents, name, 'file', format, surroundings)) ?? [];
  return { kind: 'config', priority: Priority.file, items };
}
