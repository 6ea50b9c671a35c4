'use late';

import { ConfigError, DefinitionError } from '../base/errors.js';
import type { ConfigItem } from '../base/item.js';
import { Priority, type Source, type SourceContext } from '../base/source.js';
import type { ConfigSettings, ConfigStream, StreamInput } from '../definition/app.js';
import { chooseFormat } from '../formats/formats.js';
import { ByteBuffer, fileFailure, tooLarge } from '../host/files.js';
import { readContents } from './text.js';

async function* chunksOf(stream: ConfigStream): AsyncIterable<unknown> {
  if (Symbol.asyncIterator in stream) return yield* stream;
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** All of a stream's bytes. It is given up as soon as they pass `limit`. */
async function readStream(stream: ConfigStream, name: string, limit: number): Promise<Uint8Array> {
  if (typeof stream !== 'object' || !(Symbol.asyncIterator in stream || 'getReader' in stream)) {
    throw new DefinitionError(
      'parseFromStream needs a stream or an async iterable; textSource takes text',
    );
  }
  const buffer = new ByteBuffer();
  const encoder = new TextEncoder();
  const add = (chunk: string | Uint8Array): void => {
    const bytes =
      typeof chunk === 'string' && chunk.length <= limit ? encoder.encode(chunk) : chunk;
    if (typeof bytes === 'string' || buffer.length + bytes.length > limit)
      throw tooLarge(name, limit);
    buffer.room(bytes.length).set(bytes);
    buffer.length += bytes.length;
  };
  // A chunk of text may end inside a surrogate pair.
  let half = '';
  try {
    for await (const chunk of chunksOf(stream)) {
      if (typeof chunk === 'string') {
        const text = half + chunk;
        half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        add(half ? text.slice(0, -1) : text);
      } else if (ArrayBuffer.isView(chunk))
        add(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength));
      else throw new Error('it gave something that is neither text nor bytes');
    }
  } catch (error) {
    throw error instanceof ConfigError ? error : fileFailure('read', name, error);
  }
  add(half);
  return buffer.contents();
}

/** A stream that holds one config file. It can be read once. */
export function streamSource(
  stream: ConfigStream,
  { format, name = '<stream>' }: StreamInput,
  config: ConfigSettings = {},
): Source {
  const read = async (context: SourceContext): Promise<ConfigItem[]> => {
    const bytes = await readStream(stream, name, context.limits.bytes);
    return readContents(bytes, name, 'stream', chooseFormat(format, name, config), context);
  };
  return { name, priority: config.priority ?? Priority.stream, read };
}
