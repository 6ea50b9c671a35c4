import { setTimeout as sleep } from 'node:timers/promises';
import { answerEarly, conclude, type Conclusion, evaluate } from '../app/conclude.js';
import { treeOf } from '../app/internals.js';
import { readStdin, Session } from '../app/session.js';
import { messageOf } from '../base/errors.js';
import type { App, ParseInput } from '../definition/app.js';
import type { Settings } from '../definition/settings.js';
import { path } from '../host/builtins.js';
import { print, STDERR } from '../host/terminal.js';
import { failure } from '../output/problems.js';
import type { Tree } from '../tree/nodes.js';
import { changedPaths } from './changes.js';
import { MISSING, sameStamps, type Stamps, stampsOf, wentBlank } from './stamps.js';

export interface WatchOptions<S> extends ParseInput {
  /** Called once for each change of a value, with the paths that changed. */
  readonly onChange: (settings: S, changed: string[], previous: S) => unknown;
  /** Told of a bad file, while the last good settings stay. By default it prints the error. */
  readonly onError?: (error: Error) => unknown;
  readonly signal?: AbortSignal;
  /** Milliseconds between looks at the files, and that a file must rest before it is read. 100 by default. */
  readonly interval?: number;
  /** Milliseconds that a file must stay empty or missing before that is believed. 1000 by default. */
  readonly grace?: number;
}

export interface Watcher<S> {
  /** The last good settings. */
  readonly settings: S;
}

/** The files of a parse. One that was read without a stamp from before it will be read once more. */
function filesOf({ report, surroundings }: Session, stamps?: Stamps): Stamps {
  const lookups = [
    ...report.files,
    ...report.dependencies.map((file) => ({ path: file, found: true })),
  ];
  return new Map(
    lookups.map((lookup) => {
      const file = path.resolve(surroundings.cwd, lookup.path);
      return [file, stamps?.get(file) ?? (lookup.found ? '' : MISSING)];
    }),
  );
}

class Reloader {
  current!: Conclusion;
  /** The files as they were before the last load. */
  private loaded: Stamps = new Map();
  private lastError: string | undefined;
  private stdin: { bytes: Uint8Array | undefined } | undefined;
  private readonly input: ParseInput;

  constructor(
    private readonly tree: Tree,
    private readonly options: WatchOptions<Settings>,
  ) {
    this.input = { ...options, cwd: path.resolve(options.cwd ?? '') };
  }

  async start(): Promise<void> {
    const session = answerEarly(this.session());
    this.current = conclude(session, await Promise.all(session.layers()));
    this.loaded = filesOf(session);
  }

  async run(): Promise<void> {
    const { signal, interval = 100, grace = 1000 } = this.options;
    let seen = this.loaded;
    let since = 0;
    while (await sleep(interval, true, { signal }).catch(() => false)) {
      const now = await stampsOf(this.loaded.keys());
      if (!sameStamps(now, seen)) [seen, since] = [now, performance.now()];
      else if (
        !sameStamps(now, this.loaded) &&
        (!wentBlank(this.loaded, now) || performance.now() - since >= grace)
      ) {
        await this.reload(now).catch((error: unknown) => this.tell(error));
      }
    }
  }

  private session(): Session {
    // Standard input can be read only once.
    const once = (): Uint8Array | undefined =>
      (this.stdin ??= { bytes: readStdin(this.tree.limits) }).bytes;
    return new Session(this.tree, this.input, { readStdin: once });
  }

  private async reload(stamps: Stamps): Promise<void> {
    const before = this.loaded;
    this.loaded = stamps;
    const session = this.session();
    const next = evaluate(session, await Promise.all(session.layers()));
    // A file that changed while it was read may have been read in part.
    if (!sameStamps(stamps, await stampsOf(stamps.keys()))) return void (this.loaded = before);
    this.loaded = filesOf(session, stamps);
    if (session.report.errors.length > 0) throw failure(this.tree, session.report);
    const previous = this.current;
    const changed = changedPaths(previous.root, next.root);
    this.current = next;
    this.lastError = undefined;
    if (changed.length > 0 && !this.options.signal?.aborted)
      await this.options.onChange(next.settings, changed, previous.settings);
  }

  private async tell(error: unknown): Promise<void> {
    const { onError = ({ message }) => print(STDERR, message), signal } = this.options;
    if (messageOf(error) === this.lastError || signal?.aborted) return;
    this.lastError = messageOf(error);
    await onError(error instanceof Error ? error : new Error(this.lastError));
  }
}

/** Parses as `parseAsync` does, then again whenever one of the files changes, until `signal` aborts. */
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
