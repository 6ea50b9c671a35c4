'use late';

import type { Environment } from '../base/source.js';

/** `undefined` for a user id without an entry in the password file, or where it may not be asked. */
export function homeDirectory(env: Environment): string | undefined {
  try {
    return (
      env.HOME || env.USERPROFILE || process.getBuiltinModule('node:os').homedir() || undefined
    );
  } catch {
    return undefined;
  }
}
