import { Refusal } from '../base/errors.js';
import type { Origin } from '../base/item.js';
import type { Environment } from '../base/source.js';
import { path } from './builtins.js';
import { homeDirectory } from './home.js';

/** Where a parse takes place. */
export interface Surroundings {
  readonly cwd: string;
  readonly env: Environment;
}

/** Makes a path absolute: from the file that holds it, else from the working directory. */
export function resolvePath(text: string, { cwd, env }: Surroundings, origin?: Origin): string {
  if (text[0] === '~' && '/\\'.includes(text.charAt(1))) {
    const home = homeDirectory(env);
    if (!home && origin) throw new Refusal('needs a home folder: set HOME, or give the whole path');
    // A default must not stop a start, so it lies in the root, which is such a user's home in Docker.
    return path.join(home ?? path.resolve(cwd, '/'), text.slice(1));
  }
  return path.resolve(cwd, origin?.source === 'file' ? path.dirname(origin.name) : '', text);
}

/** The one way from a config file's name to the file: `name` is what messages and origins call it. */
export function locateFile(given: string, where: Surroundings): { name: string; file: string } {
  const file = resolvePath(given, where);
  return { name: given.startsWith('~') ? file : given, file };
}
