'use late';

import { isArray } from '../base/objects.js';
import type { DiscoverSettings } from '../definition/app.js';
import { errorCode, fs, path, platform } from '../host/builtins.js';
import { statOf } from '../host/files.js';
import { homeDirectory } from '../host/home.js';
import type { Surroundings } from '../host/paths.js';

function absolute(folder: string | undefined): folder is string {
  return !!folder && path.isAbsolute(folder);
}

/** Lowest priority first, as all lists here. */
function systemFolders({ env }: Surroundings): string[] {
  if (platform() === 'win32') return [env.PROGRAMDATA ?? env.ProgramData].filter(absolute);
  const xdg = (env.XDG_CONFIG_DIRS || '/etc/xdg').split(':').filter(absolute).reverse();
  return ['/etc', ...(platform() === 'darwin' ? ['/Library/Application Support'] : []), ...xdg];
}

function userFolders({ env }: Surroundings): string[] {
  const home = homeDirectory(env);
  if (!home)
    return [platform() === 'win32' ? env.APPDATA : '', env.XDG_CONFIG_HOME].filter(absolute);
  const xdg = absolute(env.XDG_CONFIG_HOME) ? env.XDG_CONFIG_HOME : path.join(home, '.config');
  if (platform() === 'darwin') return [path.join(home, 'Library', 'Application Support'), xdg];
  return platform() === 'win32'
    ? [env.APPDATA ?? path.join(home, 'AppData', 'Roaming'), xdg]
    : [xdg];
}

/** Whether a folder on the way may not be entered, so that nobody can tell if the file is there. */
function isOutOfReach(file: string): boolean {
  try {
    fs.statSync(file, { throwIfNoEntry: false });
    return false;
  } catch (error) {
    // The last two are the refusals of Node's permission model and of Deno's.
    const refusals = ['EACCES', 'EPERM', 'ERR_ACCESS_DENIED', 'NotCapable'];
    return refusals.includes(errorCode(error) ?? (error as Error).name);
  }
}

/** The places from `cwd` upward, as far as the first that has the file. */
function projectFiles(file: string, cwd: string): string[] {
  const files: string[] = [];
  for (let folder = cwd; ; folder = path.dirname(folder)) {
    const candidate = path.resolve(folder, file);
    files.unshift(path.isAbsolute(file) ? file : path.relative(cwd, candidate));
    if (statOf(candidate) || path.dirname(folder) === folder || path.isAbsolute(file)) return files;
  }
}

/** Every place in which to look for `file`. */
export function discoverFiles(
  appName: string,
  file: string,
  settings: DiscoverSettings,
  surroundings: Surroundings,
): string[] {
  const { name = appName, system = true, user = true, project = true } = settings;
  const base = path.basename(file);
  const inPlace = (choice: boolean | readonly string[], standard: typeof userFolders): string[] => {
    if (isArray(choice)) return choice.map((folder) => path.join(folder, base));
    return choice ? standard(surroundings).map((folder) => path.join(folder, name, base)) : [];
  };
  const files = [
    ...inPlace(system, systemFolders),
    ...inPlace(user, userFolders),
    ...(project ? projectFiles(file, surroundings.cwd) : []),
  ];
  // One file is one layer, even if two places lead to it.
  const resolved = files.map((candidate) => path.resolve(surroundings.cwd, candidate));
  return files.filter(
    (_, index) =>
      resolved.lastIndexOf(resolved[index]!) === index && !isOutOfReach(resolved[index]!),
  );
}
