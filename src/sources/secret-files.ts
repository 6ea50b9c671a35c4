'use late';

import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { toArray } from '../base/objects.js';
import { type OptionInfo, Priority, type Source, type SourceContext } from '../base/source.js';
import { fold, withoutBom } from '../base/text.js';
import { decode } from '../formats/encoding.js';
import { errorCode, fs, path } from '../host/builtins.js';
import { fileFailure, readBytes, statOf } from '../host/files.js';
import { locateFile } from '../host/paths.js';

/** A mounted secret, less one final newline: text, or bytes for a `t.bytes` option. */
export function readSecretFile(
  file: string,
  name: string,
  limit: number,
  asBytes: boolean,
): string | Uint8Array {
  const bytes = readBytes(file, name, limit);
  if (!bytes) throw configError('file', `cannot read ${name}: there is no such file`);
  if (asBytes) return bytes.slice(0, bytes.at(-1) === 10 ? -1 : bytes.length);
  return withoutBom(decode(bytes, name).text).replace(/\r?\n$/, '');
}

export interface SecretsSourceSettings {
  /** Just above .env files by default. */
  readonly priority?: number;
  /** Makes a missing directory an error. */
  readonly required?: boolean;
}

function listFiles(folder: string, name: string, required: boolean): string[] {
  try {
    // Kubernetes keeps the real files in hidden folders beside the links to them.
    return fs
      .readdirSync(folder)
      .filter((file) => !file.startsWith('.') && statOf(path.join(folder, file))?.isFile())
      .sort();
  } catch (error) {
    if (errorCode(error) === 'ENOENT' && !required) return [];
    throw fileFailure('read', name, error);
  }
}

const squash = (name: string): string => fold(name).replaceAll('.', '');

/** One name that an option's file may have. */
interface Label {
  readonly text: string;
  readonly option: OptionInfo;
  readonly former?: string;
  /** The names that beat it. */
  readonly after?: readonly string[];
}

function labelsOf(option: OptionInfo): Label[] {
  const { parents, name, variable, variables = toArray(variable), was = [] } = option;
  return [
    { text: [...parents, name].join('.'), option },
    ...variables.map((text, index) => ({
      text,
      option,
      after: variables.slice(0, index).filter((earlier) => squash(earlier) !== squash(text)),
    })),
    ...was.flatMap(({ path: former, variable: old }) =>
      [former, ...toArray(old)].map((text) => ({ text, option, former })),
    ),
  ];
}

/** One label for each option; present names beat former ones. */
function firstOfEach(labels: readonly Label[]): Label[] {
  const current = labels.filter(({ former }) => former === undefined);
  return (current.length > 0 ? current : labels).filter(
    ({ option }, index, all) => all.findIndex((other) => other.option === option) === index,
  );
}

/** Reads a directory with one file for each key, named like the key (`db.url`, `db_url`) or its variable. */
export function secretsSource(
  directory: string,
  { priority = Priority.dotenv + 50, required = false }: SecretsSourceSettings = {},
): Source {
  const read = (context: SourceContext): ConfigItem[] => {
    const { options, limits, warn, noteDependency } = context;
    const { name: shown, file: folder } = locateFile(directory, context);
    noteDependency?.(shown);
    const files = listFiles(folder, shown, required);
    const labels = files.length > 0 ? options.flatMap(labelsOf) : [];
    const present = new Set(files.map(squash));
    return files.flatMap((file) => {
      const name = path.join(shown, file);
      noteDependency?.(name);
      const exact = labels.filter(({ text }) => text === file);
      const alike = firstOfEach(
        exact.length > 0 ? exact : labels.filter(({ text }) => squash(text) === squash(file)),
      );
      const origin = { source: 'secrets', name };
      if (alike.length === 0 || (exact.length === 0 && alike.length > 1)) {
        warn({
          code: 'extras',
          message: `${name} is named after ${alike.length === 0 ? 'no option' : 'several options'}, so it is not read`,
          origin,
        });
        return [];
      }
      const winning = alike.filter(
        ({ after }) => !after?.some((text) => present.has(squash(text))),
      );
      return winning.map(({ option: { parents, name: key, type }, former }) => {
        const input = readSecretFile(path.join(folder, file), name, limits.bytes, type === 'bytes');
        return {
          parents,
          name: key,
          inputs: [input],
          origin,
          label: name,
          former,
          sensitive: true,
          verbatim: true,
        };
      });
    });
  };
  return { name: directory, priority, read };
}
