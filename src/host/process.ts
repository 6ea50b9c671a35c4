import type { Environment } from '../base/source.js';
import { isNotGranted, platform } from './builtins.js';

// A browser or an edge worker has no `process`, or only a part of one.

export function workingDirectory(): string {
  return globalThis.process?.cwd?.() ?? '/';
}

/** On Windows a name has no case, but a copy of the environment has forgotten that. */
function ignoringCase(env: Environment): Environment {
  let names: Map<string, string> | undefined;
  return new Proxy(env, {
    get(_, name) {
      if (typeof name !== 'string' || name in env) return Reflect.get(env, name);
      names ??= new Map((variableNames(env) ?? []).map((own) => [own.toUpperCase(), own]));
      return env[names.get(name.toUpperCase()) ?? name];
    },
  });
}

export function environment(env: Environment = globalThis.process?.env ?? {}): Environment {
  return platform() === 'win32' ? ignoringCase(env) : env;
}

/** `undefined` where Deno grants some variables: it gives those by name, but lists none. */
export function variableNames(env: Environment): string[] | undefined {
  try {
    return Object.getOwnPropertyNames(env);
  } catch (error) {
    if (isNotGranted(error)) return undefined;
    throw error;
  }
}
