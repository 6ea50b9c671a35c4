import { configError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { Priority, type Source, type SourceContext } from '../base/source.js';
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

/** Reads a directory with one file for each key, named like the key (`db.url`, `db_url`) or its variable. */
export function secretsSource(
  directory: string,
  { priority = Priority.dotenv + 50, required = false }: SecretsSourceSettings = {},
): Source {
  const squash = (name: string): string => fold(name).replaceAll('.', '');
  const read = (context: SourceContext): ConfigItem[] => {
    const { options, limits, warn, noteDependency } = context;
    const { name: shown, file: folder } = locateFile(directory, context);
    noteDependency?.(shown);
    return listFiles(folder, shown, required).flatMap((file) => {
      const name = path.join(shown, file);
      noteDependency?.(name);
      const exact = options.filter(
        ({ parents, name: key, variable }) =>
          file === variable || file === [...parents, key].join('.'),
      );
      const alike =
        exact.length > 0
          ? exact
          : options.filter((option) =>
              [option.path, option.variable ?? ''].some((key) => squash(key) === squash(file)),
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
      return alike.map(({ parents, name: key, type }) => {
        const input = readSecretFile(path.join(folder, file), name, limits.bytes, type === 'bytes');
        return { parents, name: key, inputs: [input], origin, label: name, sensitive: true };
      });
    });
  };
  return { name: directory, priority, read };
}
