import { path } from './builtins.js';

const EVALUATES = /^(?:-e|-p|-pe|--eval|--print)(?:=|$)/;

/** Whether `process.argv[1]` is the program's script, and not already an argument. */
function hasScript(): boolean {
  const { type, defaultApp } = process as { type?: string; defaultApp?: boolean };
  if (process.versions?.electron && type === 'browser') return !!defaultApp;
  if (!process.execArgv?.some((option) => EVALUATES.test(option))) return true;
  // A worker inherits the options of the main thread, but has a script of its own.
  return !process.getBuiltinModule('node:worker_threads').isMainThread;
}

export function processArguments(): string[] {
  return globalThis.process?.argv?.slice(hasScript() ? 2 : 1) ?? [];
}

export function scriptName(): string {
  const script = globalThis.process?.argv && hasScript() ? process.argv[1] : undefined;
  return path.basename(script ?? 'app').replace(/(?<=.)\.[^.]*$/, '');
}
