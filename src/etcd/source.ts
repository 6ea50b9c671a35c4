import { configError, messageOf } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import type { Source, SourceContext } from '../base/source.js';
import { fileFailure } from '../host/files.js';
import { locateFile } from '../host/paths.js';
import { ageOf, type Answer, prepareCache, readCache, writeCache } from './cache.js';
import { Follower } from './follow.js';
import { fileItems, keyItems } from './items.js';
import type { Entry, Store } from './store.js';

interface Choices {
  readonly priority: number;
  readonly format: FormatChoice | undefined;
  readonly cache: string | undefined;
}

export function storeSource(store: Store, { priority, format, cache }: Choices): Source {
  // A namespace puts a prefix of its own before every key, which its type keeps private.
  const namespace = String((store.client as unknown as { prefix?: Buffer }).prefix ?? '');
  const subject = `the etcd ${store.scope} ${namespace}${store.name}`.trimEnd();
  const followers = new Set<Follower>();
  /** The last good answer, while the cache's file has an older one that must not come back. */
  let unsaved: Answer | undefined;

  const keepIfGood = (given: string, answer: Answer, context: SourceContext): void => {
    const { name, file } = locateFile(given, context);
    const attempt = (step: () => void, warn: (message: string) => void): boolean => {
      try {
        step();
        return true;
      } catch (error) {
        warn(fileFailure('write the cache', name, error).message);
        return false;
      }
    };
    // The settings' warnings are fixed before the write, so what can be foreseen is told now.
    const isWritable = attempt(() => prepareCache(file), context.warn);
    context.onSuccess?.(() => {
      const isSaved = isWritable && attempt(() => writeCache(file, answer), process.emitWarning);
      unsaved = isSaved ? undefined : answer;
    });
  };

  const recall = (problem: string, context: SourceContext): readonly Entry[] => {
    const advice = "check the cluster and the client's hosts and login";
    if (cache === undefined) throw configError('file', `${problem}; ${advice}`);
    const { name, file } = locateFile(cache, context);
    const answer = unsaved ?? readCache(file, subject);
    if (typeof answer === 'string')
      throw configError('file', `${problem}; ${advice}. The cache ${name} ${answer}`);
    context.warn(`${problem}; using the cache ${name}, which is ${ageOf(answer)} old`);
    return answer.entries;
  };

  const fetchEntries = async (): Promise<readonly Entry[]> => {
    // Of several watchers, the one that asks is not known, and another's mirror may lag behind.
    const pushed = followers.size === 1 && [...followers][0]!.mirror?.take();
    if (pushed) return pushed;
    const snapshot = await store.snapshot();
    for (const { mirror } of followers) mirror?.fill(snapshot);
    return snapshot.entries;
  };

  const ask = async (context: SourceContext): Promise<readonly Entry[]> => {
    try {
      const answer = { subject, entries: await fetchEntries(), time: Date.now() };
      if (cache !== undefined) keepIfGood(cache, answer, context);
      return answer.entries;
    } catch (error) {
      for (const follower of followers) follower.owesRead = true;
      return recall(`cannot read ${subject}: ${messageOf(error)}`, context);
    }
  };

  return {
    name: subject,
    priority,
    conventions: { rawValues: store.scope === 'prefix' },
    async read(context): Promise<ConfigItem[]> {
      const entries = await ask(context);
      return store.scope === 'prefix'
        ? keyItems(entries, store.name, context)
        : fileItems(entries, store.name, format, context);
    },
    async watch(notify, signal): Promise<void> {
      const follower = new Follower(store, notify, signal);
      followers.add(follower);
      await follower.run().finally(() => followers.delete(follower));
    },
  };
}
