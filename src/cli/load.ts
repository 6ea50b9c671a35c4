import { pathToFileURL } from 'node:url';
import { isApp } from '../app/internals.js';
import { configError, messageOf } from '../base/errors.js';
import type { Dictionary } from '../base/objects.js';
import type { App } from '../definition/app.js';

/** The app that a module exports: as `app`, as its default, or as its only one. */
export async function loadApp(file: string): Promise<App> {
  let exported: Dictionary;
  try {
    exported = (await import(pathToFileURL(file).href)) as Dictionary;
  } catch (error) {
    throw configError('file', `cannot load ${file}: ${messageOf(error)}`);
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
