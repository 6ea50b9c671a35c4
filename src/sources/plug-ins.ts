'use late';

import { Budget, maxEntries } from '../base/budget.js';
import { configError } from '../base/errors.js';
import type { FormatChoice } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import { Priority, type Source, type SourceContext } from '../base/source.js';
import { chooseFormat } from '../formats/formats.js';
import { leadsIntoSettings, objectItems } from './object.js';
import { lookForFile, readContents } from './text.js';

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
  const read = (context: SourceContext): ConfigItem[] => {
    const { name, bytes } = lookForFile(file, context);
    if (!bytes && required) throw configError('file', `cannot read ${name}: there is no such file`);
    return bytes
      ? readContents(bytes, name, 'file', chooseFormat(format, name, context), context)
      : [];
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
    read: (context) =>
      readContents(text, name, 'text', chooseFormat(format, name, context), context),
  };
}

/** Values from the program, nested as in a file. They are converted and checked like any others. */
export function objectSource(
  data: object,
  { name = '<object>', priority = Priority.file }: SourceSettings = {},
): Source {
  const read = (context: SourceContext): ConfigItem[] => {
    const { limits, takesNull } = context;
    return objectItems(data, {
      source: 'object',
      name,
      maxDepth: limits.depth,
      budget: new Budget(maxEntries(limits)),
      takesNull,
      isOrdinary: (keys) => leadsIntoSettings(keys, context),
    });
  };
  return { name, priority, read };
}
