import { configError, ConfigError, DefinitionError, messageOf } from '../base/errors.js';
import type { Format } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import type { SourceContext } from '../base/source.js';
import { printable } from '../base/text.js';
import { decode } from '../formats/encoding.js';
import { readBytes, tooLarge } from '../host/files.js';
import { locateFile } from '../host/paths.js';
import { encodingCure } from './foreign/encoding-cure.js';
import { isLenient, readLeniently } from './lenient.js';

/** A file's bytes, if it is there, and what origins call it. */
export function lookForFile(
  given: string,
  context: SourceContext,
): { name: string; bytes: Uint8Array | undefined } {
  const { name, file } = locateFile(given, context);
  // One that cannot be read was found all the same.
  const lookup = { path: name, found: true };
  context.noteFile?.(lookup);
  const bytes = readBytes(file, name, context.limits.bytes);
  lookup.found = !!bytes;
  return { name, bytes };
}

export function decodeText(
  bytes: Uint8Array,
  name: string,
  { warn }: SourceContext,
  utf8Only = false,
): string {
  const { text, encoding } = decode(bytes, name);
  if (utf8Only && encoding !== 'utf-8')
    throw configError(
      'syntax',
      `${name} is not UTF-8, which strict TOML must be: save it as UTF-8`,
    );
  if (encoding === 'windows-1252') {
    warn({
      code: 'encoding',
      message: `${printable(name)} is not UTF-8, so it is read as Windows-1252: ${encodingCure(bytes)}`,
    });
  }
  return text;
}

/** The one way from a file's or stream's contents to items. */
export function readContents(
  contents: string | Uint8Array,
  name: string,
  source: string,
  format: Format,
  context: SourceContext,
): ConfigItem[] {
  const { limits, warn, report, takesNull, expands } = context;
  const size =
    typeof contents === 'string' &&
    contents.length * 3 > limits.bytes &&
    contents.length <= limits.bytes
      ? new TextEncoder().encode(contents).length
      : contents.length;
  if (size > limits.bytes) throw tooLarge(name, limits.bytes);
  const text =
    typeof contents === 'string' ? contents : decodeText(contents, name, context, format.utf8Only);
  context.noteText?.(name, text);
  try {
    const own = { source, limits, warn, report, takesNull, expands };
    if (!isLenient(format)) return format.read(text, name, own);
    const { items, issues, warnings } = readLeniently(format, text, name, own, context);
    for (const issue of issues) report(issue);
    for (const warning of warnings) warn(warning);
    return items;
  } catch (error) {
    if (error instanceof ConfigError || error instanceof DefinitionError) throw error;
    // Another parser's message may quote the text.
    const hasSecrets = context.options.some(({ secret }) => secret);
    const reason = hasSecrets ? 'its format refuses it' : messageOf(error);
    throw configError('syntax', `cannot read ${name}: ${reason}`, { source, name });
  }
}
