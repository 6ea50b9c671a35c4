import type { Format, FormatChoice } from './format.js';

/** What an app says of its formats: its `config`. */
export interface AppFormats {
  readonly format?: FormatChoice | undefined;
  readonly formats?: readonly Format[] | undefined;
}

export function ownFormats({ format, formats = [] }: AppFormats): readonly Format[] {
  return typeof format === 'object' ? [...formats, format] : formats;
}

/** What a user may call a format: its extensions, without the dot. */
export function namesOf({ extensions = [] }: Format): string[] {
  return extensions.map((extension) => extension.replace(/^.*\./, '').toLowerCase());
}

/** `toml, ini, json or yaml`. */
export function listFormats(app: AppFormats = {}): string {
  const own = ownFormats(app).flatMap((format) => namesOf(format).slice(0, 1));
  const names = [...new Set(['toml', 'ini', 'json', ...own])];
  return `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
}
