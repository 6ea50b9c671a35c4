import { answerEarly, conclude, type Conclusion, evaluate } from '../app/conclude.js';
import { readStdin, Session } from '../app/session.js';
import { configError, messageOf } from '../base/errors.js';
import type { Source } from '../base/source.js';
import type { ParseInput } from '../definition/app.js';
import type { Settings } from '../definition/settings.js';
import { path } from '../host/builtins.js';
import { locateFile } from '../host/paths.js';
import { print, STDERR } from '../host/terminal.js';
import type { Tree } from '../tree/nodes.js';
import { redact } from '../tree/secret-names.js';
import { Alarm } from './alarm.js';
import { approve } from './approve.js';
import { pauseAfter } from './backoff.js';
import { changedPaths } from './changes.js';
import type { WatchOptions } from './options.js';
import { MISSING, sameFiles, sameStamps, type Stamps, stampsOf, wentBlank } from './stamps.js';

const LONGEST_RETRY_MS = 30_000;
const USUAL_INTERVAL_MS = 100;
const UNSTAMPED = '';

/** The files of a parse. One that was read without a stamp from before it will be read once more. */
function filesOf({ report, surroundings }: Session, stamps?: Stamps): Stamps {
  const lookups = [
    ...report.files,
    ...report.dependencies.map((file) => ({ path: file, found: true })),
  ];
  return new Map(
    lookups.map((lookup) => {
      const { file } = locateFile(lookup.path, surroundings);
      return [file, stamps?.get(file) ?? (lookup.found ? UNSTAMPED : MISSING)];
    }),
  );
}

function printError(error: unknown): void {
  try {
    print(STDERR, messageOf(error));
  } catch {
    // There is nowhere left to tell it.
  }
}

/** Parses again, one parse at a time: after a change to a file, a source's notice, or a failed read. */
export class Reloader {
  current!: Conclusion;
  /** The files as they were before the last load. */
  #loaded: Stamps = new Map();
  #lastError: string | undefined;
  #stdin: { bytes: Uint8Array | undefined } | undefined;
  /** How many reloads in a row could not read a source. */
  #failures = 0;
  #retryAt = Infinity;
  readonly #input: ParseInput;
  readonly #ending = new AbortController();
  readonly #alarm = new Alarm(this.#ending.signal);

  constructor(
    private readonly tree: Tree,
    private readonly options: WatchOptions<Settings>,
  ) {
    this.#input = { ...options, cwd: path.resolve(options.cwd ?? '') };
  }

  async start(): Promise<void> {
    const { signal, sources } = this.options;
    const session = answerEarly(this.#session());
    const end = (): void => this.#ending.abort(signal?.reason);
    signal?.addEventListener('abort', end, { once: true, signal: this.#ending.signal });
    try {
      // Listening comes first, so that no change falls between it and the read.
      if (signal?.aborted) end();
      else for (const source of new Set(sources)) void this.#listen(source);
      this.current = conclude(session, await Promise.all(session.layers()));
      this.#loaded = filesOf(session);
    } catch (error) {
      end();
      throw error;
    }
  }

  async run(): Promise<void> {
    const { interval = USUAL_INTERVAL_MS, grace = 1000 } = this.options;
    const alarm = this.#alarm;
    const untilRetry = (): number => Math.max(0, this.#retryAt - performance.now());
    let seen = this.#loaded;
    let since = 0;
    let lastQuiet = performance.now();
    // A file may be half written then, so notices and retries wait for it.
    let isSaving = false;
    const pause = (): number => {
      if (!isSaving) return Math.min(interval, untilRetry());
      // A file with no stamp yet only seems to have moved, which must not hold a notice for long.
      const isNew = [...this.#loaded.values()].includes(UNSTAMPED);
      return isNew && alarm.hasRung ? Math.min(interval, USUAL_INTERVAL_MS) : interval;
    };
    while (await alarm.wait(pause(), !isSaving)) {
      const now = await stampsOf(this.#loaded.keys());
      // A new file may be on its way into a folder, but a busy folder holds a reload only so long.
      const isPatient = performance.now() - lastQuiet < grace;
      const hasMoved = !(isPatient ? sameStamps : sameFiles)(now, seen);
      if (hasMoved) since = performance.now();
      seen = now;
      const differs = !sameStamps(now, this.#loaded);
      isSaving =
        differs &&
        (hasMoved || (wentBlank(this.#loaded, now) && performance.now() - since < grace));
      if (!isSaving) lastQuiet = performance.now();
      if (!isSaving && (differs || alarm.hasRung || untilRetry() === 0))
        await this.#reload(now).catch((error: unknown) => this.#tell(error));
    }
  }

  async #listen(source: Source): Promise<void> {
    try {
      await source.watch?.(() => this.#alarm.ring(), this.#ending.signal);
    } catch (error) {
      const reason = redact(this.tree, messageOf(error));
      await this.#tell(configError('file', `cannot watch ${source.name}: ${reason}`));
    }
  }

  #session(): Session {
    // Standard input can be read only once.
    const once = (): Uint8Array | undefined =>
      (this.#stdin ??= { bytes: readStdin(this.tree.limits) }).bytes;
    return new Session(this.tree, this.#input, { readStdin: once });
  }

  async #reload(stamps: Stamps): Promise<void> {
    const { signal } = this.#ending;
    const before = this.#loaded;
    this.#loaded = stamps;
    this.#alarm.hasRung = false;
    this.#retryAt = Infinity;
    const session = this.#session();
    const next = evaluate(session, await Promise.all(session.layers()));
    // A file that changed while it was read may have been read in part.
    if (!sameFiles(stamps, await stampsOf(stamps.keys()))) {
      this.#loaded = before;
      return this.#alarm.ring();
    }
    if (signal.aborted) return;
    this.#loaded = filesOf(session, stamps);
    const { errors } = session.report;
    this.#failures = errors.some(({ code }) => code === 'file') ? this.#failures + 1 : 0;
    if (this.#failures > 0)
      this.#retryAt = performance.now() + pauseAfter(this.#failures, LONGEST_RETRY_MS);
    const previous = this.current;
    const changed = errors.length > 0 ? [] : changedPaths(previous.root, next.root);
    await approve(session, next, changed.length > 0);
    this.current = next;
    this.#lastError = undefined;
    if (changed.length > 0 && !signal.aborted)
      await this.options.onChange(next.settings, changed, previous.settings);
  }

  async #tell(error: unknown): Promise<void> {
    const { onError = printError } = this.options;
    try {
      if (messageOf(error) === this.#lastError || this.#ending.signal.aborted) return;
      this.#lastError = messageOf(error);
      await onError(error instanceof Error ? error : new Error(this.#lastError));
    } catch (thrown) {
      printError(error);
      if (thrown !== error) printError(thrown);
    }
  }
}
