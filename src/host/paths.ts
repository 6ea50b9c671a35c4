import type { Origin } from '../base/item.js';
import type { Environment } from '../base/source.js';
import { homeDirectory, path } from './builtins.js';

/** Where a parse takes place. */
export interface Surroundings {
  readonly cwd: string;
  readonly env: Environment;
}

/** Makes a path absolute: from the file that holds it, else from the working directory. */
export function resolvePath(text: string, { cwd, env }: Surroundings, origin?: Origin): string {
  if (/^~(?:[/\\]|$)/.test(text)) return path.join(homeDirectory(env), text.slice(1));
  return path.resolve(cwd, origin?.source === 'file' ? path.dirname(origin.name) : '', text);
}

/** The one way from a config file's name to the file: `name` is what messages and origins call it. */
export function locateFile(given: string, where: Surroundings): { name: string; file: string } {
  const file = resolvePath(given, where);
  return { name: given.startsWith('~') ? file : given, file };
}
