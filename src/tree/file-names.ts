'use late';

import { isArray } from '../base/objects.js';
import type { ConfigSettings } from '../definition/app.js';
import type { CommandNode, LeafNode } from './nodes.js';
import { nodesNamed } from './paths.js';
import { findByKeys } from './query.js';
import { mistake } from './settings-check.js';

const PLACEHOLDER = /\{([^{}]+)\}/g;

/** The option that `{path}` in a file's name stands for. Other braces are text. */
function placeholderOption(root: CommandNode, path: string): LeafNode | undefined {
  const node = findByKeys(root, path);
  return node?.kind === 'leaf' && node.owner === root ? node : undefined;
}

/** A name with each `{path}` replaced by what `textOf` gives for its option. */
export function replacePlaceholders(
  root: CommandNode,
  name: string,
  textOf: (leaf: LeafNode) => string,
): string {
  return name.replace(PLACEHOLDER, (written, path: string) => {
    const leaf = placeholderOption(root, path);
    return leaf ? textOf(leaf) : written;
  });
}

/** Refuses what `config.files`, `config.formats` and `config.include` cannot mean. */
export function checkFileSettings(root: CommandNode, config: ConfigSettings): void {
  const { files = [], formats = [], include } = config;
  if (!isArray(formats) || !formats.every((format) => typeof format?.read === 'function'))
    mistake('config.formats', 'it must be an array of formats, such as [yaml()]');
  if (!isArray(files) || !files.flat().every((name) => typeof name === 'string' && name !== ''))
    mistake('config.files', 'it must be an array of names, or of arrays of names');
  for (const [written, path] of files.flat().flatMap((name) => [...name.matchAll(PLACEHOLDER)])) {
    const leaf = placeholderOption(root, path!);
    if (leaf?.secret) mistake('config.files', `${written} is a secret, which a name would show`);
    if (leaf && leaf.type.shape !== 'scalar')
      mistake('config.files', `${written} must be an option with one value`);
  }
  if (include === undefined) return;
  if (typeof include !== 'string' || include === '')
    mistake('config.include', "it must be the name of a key, such as 'include'");
  if (nodesNamed(root, include, true).length > 0)
    mistake('config.include', `the app already has a key ${include}: choose another`);
}
