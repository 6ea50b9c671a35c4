import { treeOf } from '../app/internals.js';
import type { App } from '../definition/app.js';
import type { Settings } from '../definition/settings.js';
import type { WatchOptions } from './options.js';
import { Reloader } from './reloader.js';

export type { WatchOptions };

export interface Watcher<S> {
  /** The last good settings. */
  readonly settings: S;
}

/** Parses as `parseAsync` does, then again whenever a file or a source changes, until `signal` aborts. */
export async function watch<Values, Use, Path extends string>(
  app: App<Values, Use, Path>,
  options: WatchOptions<Settings<Values, Use, Path>>,
): Promise<Watcher<Settings<Values, Use, Path>>> {
  const reloader = new Reloader(treeOf(app), options as unknown as WatchOptions<Settings>);
  await reloader.start();
  void reloader.run();
  return {
    get settings() {
      return reloader.current.settings as unknown as Settings<Values, Use, Path>;
    },
  };
}
