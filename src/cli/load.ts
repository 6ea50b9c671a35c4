import { pathToFileURL } from 'node:url';
import { isApp } from '../app/internals.js';
import { configError, messageOf } from '../base/errors.js';
import type { Dictionary } from '../base/objects.js';
import { printable } from '../base/text.js';
import type { App } from '../definition/app.js';
import { errorCode } from '../host/builtins.js';
import { print, STDERR } from '../host/terminal.js';

/** What Node says of a module, or of one that it imports, that only a compiler can read. */
const NEEDS_COMPILER = [
  // TypeScript reads `./a.js` as `./a.ts`, which Node does not.
  'ERR_MODULE_NOT_FOUND',
  'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX',
  'ERR_UNSUPPORTED_NODE_MODULES_TYPE_STRIPPING',
];

function reasonOf(error: unknown, file: string): string {
  const code = errorCode(error) ?? '';
  const isTypeScript = /\.[cm]?tsx?$/.test(file);
  const cure = 'name the compiled JavaScript, or install tsx and set NODE_OPTIONS="--import tsx"';
  if (isTypeScript && code === 'ERR_UNKNOWN_FILE_EXTENSION')
    return `Node ${process.versions.node} does not run this TypeScript (22.18 and later run plain types): ${cure}`;
  const mayHelp = isTypeScript && NEEDS_COMPILER.includes(code);
  return mayHelp ? `${messageOf(error)}; if it needs compiling, ${cure}` : messageOf(error);
}

/** The app that a module exports: as `app`, as its default, or as its only one. */
export async function loadApp(file: string): Promise<App> {
  let exported: Dictionary;
  // A module that parses as it loads meets this command's arguments, and exits with its own error.
  const explainExit = (): void => {
    print(
      STDERR,
      `optlayer: ${printable(file)} exited while it was loaded: export the app from a module that does not parse`,
    );
    process.exitCode ||= 1;
  };
  process.once('exit', explainExit);
  try {
    exported = (await import(pathToFileURL(file).href)) as Dictionary;
  } catch (error) {
    throw configError('file', `cannot load ${file}: ${reasonOf(error, file)}`);
  } finally {
    process.off('exit', explainExit);
  }
  // The exports of a CommonJS module may all be under `default`.
  const all = isApp(exported.default)
    ? exported
    : { ...(exported.default as Dictionary | undefined), ...exported };
  const apps = [...new Set(Object.values(all).filter(isApp))];
  const app = [all.app, all.default].find(isApp) ?? (apps.length === 1 ? apps[0] : undefined);
  if (!app)
    throw configError(
      'file',
      `${file} exports ${apps.length === 0 ? 'no app' : 'several apps'}: export one as app, or as its default`,
    );
  return app as App;
}
