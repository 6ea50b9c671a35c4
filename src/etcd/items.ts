import { isUtf8 } from 'node:buffer';
import { configError } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import type { SourceContext } from '../base/source.js';
import { chooseFormat } from '../formats/formats.js';
import { tooLarge } from '../host/files.js';
import { readContents } from '../sources/text.js';
import type { Entry } from './store.js';

const SOURCE = 'etcd';

/** One item for each key under a prefix. */
export function keyItems(
  entries: readonly Entry[],
  prefix: string,
  { limits, warn }: SourceContext,
): ConfigItem[] {
  const size = entries.reduce((sum, [key, value]) => sum + key.length + value.length, 0);
  if (size > limits.bytes) throw tooLarge(`the etcd prefix ${prefix}`, limits.bytes);
  if (/[a-z\d]$/i.test(prefix) && entries.some(([key]) => key[prefix.length] !== '/')) {
    const message = `the etcd prefix ${prefix} also takes keys whose names only start so: end it with / or another mark`;
    warn({ code: 'ambiguous', message });
  }
  if (entries.some(([key]) => key.includes('\ufffd')))
    throw configError(
      'syntax',
      `the name of a key under the etcd prefix ${prefix} is not UTF-8: rename it`,
    );
  return entries.map(([key, value]) => {
    // The prefix may be given without its last slash.
    const parents = key.slice(prefix.length).replace(/^\//, '').split('/');
    const name = parents.pop()!;
    const input = isUtf8(value) ? value.toString() : new Uint8Array(value);
    return { parents, name, inputs: [input], label: key, origin: { source: SOURCE, name: key } };
  });
}

/** The items of a file that one key holds. */
export function fileItems(
  [entry]: readonly Entry[],
  key: string,
  format: FormatChoice | undefined,
  context: SourceContext,
): ConfigItem[] {
  if (!entry) throw configError('file', `cannot read the etcd key ${key}: there is no such key`);
  return readContents(entry[1], key, SOURCE, chooseFormat(format, key, context), context);
}
