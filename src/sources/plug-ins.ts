import { configError } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import type { FileLookup } from '../base/report.js';
import { Priority, type Source, type SourceContext } from '../base/source.js';
import { chooseFormat } from '../formats/formats.js';
import { path } from '../host/builtins.js';
import { readBytes } from '../host/files.js';
import { objectItems } from './object.js';
import { readContents, type TextContext } from './text.js';

/** What the app adds to a source's context for the sources made here. */
export interface FullContext extends SourceContext, TextContext {
  readonly files?: FileLookup[];
  readonly dependencies?: string[];
}

export interface SourceSettings {
  /** Shown in origins and errors. */
  readonly name?: string;
  /** By default that of config files, which it then overrides. */
  readonly priority?: number;
}

export interface TextSourceSettings extends SourceSettings {
  /** By default chosen by the name's extension, else TOML. */
  readonly format?: FormatChoice;
}

export interface FileSourceSettings extends Omit<TextSourceSettings, 'name'> {
  /** False lets the file be missing. */
  readonly required?: boolean;
}

/** A config file, read anew at each parse. */
export function fileSource(
  file: string,
  { priority = Priority.file, format, required = true }: FileSourceSettings = {},
): Source {
  const read = (context: FullContext): ConfigItem[] => {
    const lookup = { path: file, found: true };
    context.files?.push(lookup);
    const bytes = readBytes(path.resolve(context.cwd, file), file, context.limits.bytes);
    lookup.found = !!bytes;
    if (!bytes && required) throw configError('file', `cannot read ${file}: there is no such file`);
    return bytes ? readContents(bytes, file, 'file', chooseFormat(format, file), context) : [];
  };
  return { name: file, priority, read };
}

/** The contents of a config file, as text or bytes. */
export function textSource(
  text: string | Uint8Array,
  { name = '<text>', priority = Priority.file, format }: TextSourceSettings = {},
): Source {
  return {
    name,
    priority,
    read: (context) => readContents(text, name, 'text', chooseFormat(format, name), context),
  };
}

/** Values from the program, nested as in a file. They are converted and checked like any others. */
export function objectSource(
  data: object,
  { name = '<object>', priority = Priority.file }: SourceSettings = {},
): Source {
  return { name, priority, read: ({ limits }) => objectItems(data, name, limits.depth) };
}
