'use late';

import { toArray } from '../base/objects.js';
import { statOf } from '../host/files.js';
import { locateFile, type Surroundings } from '../host/paths.js';

/**
 * The names to look for, for `config.files`: of each inner array, those up to the first that
 * exists. `nameOf` gives nothing for an entry that is skipped.
 */
export function listedFiles(
  files: readonly (string | readonly string[])[],
  nameOf: (entry: string) => string | undefined,
  surroundings: Surroundings,
): string[] {
  return files.flatMap((entry) => {
    const names = toArray(entry).flatMap((candidate) => nameOf(candidate) ?? []);
    const first = names.findIndex((name) => statOf(locateFile(name, surroundings).file)?.isFile());
    return first < 0 ? names : names.slice(0, first + 1);
  });
}

/** One file is one layer, at the highest of its places. */
export function eachFileOnce<T extends { readonly name: string }>(
  sources: readonly T[],
  surroundings: Surroundings,
): T[] {
  const files = sources.map(({ name }) => locateFile(name, surroundings).file);
  return sources.filter((_, index) => files.lastIndexOf(files[index]!) === index);
}
