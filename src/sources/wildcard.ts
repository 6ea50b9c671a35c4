import { errorCode, fs, path } from '../host/builtins.js';
import { fileFailure, statOf } from '../host/files.js';

function matches(pattern: string, name: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop()!;
  // As in a shell, `*` passes over hidden files, among them an editor's swap files.
  if (!name.startsWith(first) || (first === '' && name[0] === '.')) return false;
  let at = first.length;
  for (const piece of middle) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

/**
 * The names of the files in a folder that fit a pattern with `*`, sorted. `shown` names the folder.
 * `onDangling` is told of each link that leads nowhere, and may come to lead to a file.
 */
export function filesMatching(
  folder: string,
  shown: string,
  pattern: string,
  onDangling?: (name: string) => void,
): string[] {
  const isFile = (name: string): boolean => {
    const stats = statOf(path.join(folder, name));
    if (!stats) onDangling?.(name);
    return !!stats?.isFile();
  };
  try {
    return fs
      .readdirSync(folder)
      .filter((name) => matches(pattern, name) && isFile(name))
      .sort();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
    throw fileFailure('read', shown, error);
  }
}
