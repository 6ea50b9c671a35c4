import { configError, ConfigError, DefinitionError, messageOf } from '../base/errors.js';
import type { Format, Limits } from '../base/format.js';
import type { ConfigItem } from '../base/item.js';
import type { SourceContext } from '../base/source.js';
import { printable } from '../base/text.js';
import { decode } from '../formats/encoding.js';
import { tooLarge } from '../host/files.js';

/** What reading text needs of a source's context. */
export interface TextContext extends Pick<SourceContext, 'warn' | 'report'> {
  readonly limits: Limits;
  /** Keeps each text by its name, for excerpts. */
  readonly texts?: Map<string, string>;
  /** Another parser's message may quote the text, so it is then left out. */
  readonly hasSecrets?: boolean;
}

export function decodeText(
  bytes: Uint8Array,
  name: string,
  { warn }: TextContext,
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
      message: `${printable(name)} is not UTF-8, so it is read as Windows-1252: save it as UTF-8`,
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
  context: TextContext,
): ConfigItem[] {
  const { limits, warn, report } = context;
  const size =
    typeof contents === 'string' && contents.length * 3 > limits.bytes
      ? Buffer.byteLength(contents)
      : contents.length;
  if (size > limits.bytes) throw tooLarge(name, limits.bytes);
  const text =
    typeof contents === 'string' ? contents : decodeText(contents, name, context, format.utf8Only);
  context.texts?.set(name, text);
  try {
    return format.read(text, name, { source, limits, warn, report });
  } catch (error) {
    if (error instanceof ConfigError || error instanceof DefinitionError) throw error;
    throw configError(
      'syntax',
      `cannot read ${name}: ${context.hasSecrets ? 'its format refuses it' : messageOf(error)}`,
      { source, name },
    );
  }
}
