import { stat } from 'node:fs/promises';

const BLANK = 'blank:';
const FOLDER = 'folder:';
export const MISSING = `${BLANK}missing`;

/** What tells one state of each file from another. */
export type Stamps = ReadonlyMap<string, string>;

/** Links are followed anew each time, so a swap anywhere along the path is seen. */
async function stampOf(file: string): Promise<string> {
  const stats = await stat(file, { bigint: true }).catch(() => undefined);
  if (!stats) return MISSING;
  // A pipe or device changes by being read.
  if (!stats.isFile() && !stats.isDirectory()) return 'special';
  const { dev, ino, size, mtimeNs, ctimeNs } = stats;
  return `${stats.isDirectory() ? FOLDER : size === 0n ? BLANK : ''}${dev}:${ino}:${size}:${mtimeNs}:${ctimeNs}`;
}

export async function stampsOf(files: Iterable<string>): Promise<Stamps> {
  return new Map(
    await Promise.all([...files].map(async (file) => [file, await stampOf(file)] as const)),
  );
}

export function sameStamps(a: Stamps, b: Stamps): boolean {
  return a.size === b.size && [...a].every(([file, stamp]) => b.get(file) === stamp);
}

/** Leaves folders out: other programs may never stop changing one. */
export function sameFiles(a: Stamps, b: Stamps): boolean {
  return [...a].every(([file, stamp]) => stamp.startsWith(FOLDER) || b.get(file) === stamp);
}

/** Whether a file has become empty or gone, as it does in the middle of many saves. */
export function wentBlank(before: Stamps, now: Stamps): boolean {
  return [...now].some(([file, stamp]) => stamp.startsWith(BLANK) && before.get(file) !== stamp);
}
