import type { Stats } from 'node:fs';
import { configError, type ConfigError, messageOf } from '../base/errors.js';
import { errorCode, fs, isNotGranted, whenReady } from './builtins.js';

const FIRST_CHUNK = 16 * 1024;
const REASONS: Record<string, string> = {
  EISDIR: 'it is a directory; name a file',
  EACCES: 'permission denied; check its owner and mode',
  EPERM: 'permission denied; check its owner and mode',
  ERR_ACCESS_DENIED: 'Node was not permitted to; see --allow-fs-read and --allow-fs-write',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid file name',
};

export function tooLarge(name: string, limit: number): ConfigError {
  return configError(
    'limit',
    `${name} is larger than ${limit} bytes; the app can raise limits.bytes`,
  );
}

export function fileFailure(action: string, name: string, error: unknown): ConfigError {
  const reason = REASONS[errorCode(error) ?? ''] ?? messageOf(error);
  return configError('file', `cannot ${action} ${name}: ${reason}`);
}

/** Bytes gathered in one growing array, so that many small chunks cost no more than a large one. */
export class ByteBuffer {
  private bytes: Uint8Array;
  length = 0;

  constructor(capacity = FIRST_CHUNK) {
    this.bytes = new Uint8Array(capacity);
  }

  /** The free end of the buffer, at least `size` long. */
  room(size: number): Uint8Array {
    if (this.length + size > this.bytes.length) {
      const grown = new Uint8Array(Math.max(this.bytes.length * 2, this.length + size));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    return this.bytes.subarray(this.length);
  }

  contents(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

/** Reads to the end, but stops past `limit`: a pipe or device tells no size beforehand. */
function readDescriptor(descriptor: number, limit: number): Uint8Array | undefined {
  const { size } = fs.fstatSync(descriptor);
  if (size > limit) return undefined;
  const buffer = new ByteBuffer(size > 0 ? size + 1 : FIRST_CHUNK);
  while (buffer.length <= limit) {
    const room = buffer.room(1);
    const wanted = Math.min(room.length, limit + 1 - buffer.length);
    const got = whenReady(() => fs.readSync(descriptor, room, 0, wanted, null));
    if (got === 0) return buffer.contents();
    buffer.length += got;
  }
  return undefined;
}

/** The bytes of a file or descriptor, or `undefined` if there is no such file. */
export function readBytes(file: string | 0, name: string, limit: number): Uint8Array | undefined {
  let bytes: Uint8Array | undefined;
  try {
    const descriptor = file === 0 ? 0 : fs.openSync(file, 'r');
    try {
      bytes = readDescriptor(descriptor, limit);
    } finally {
      if (file !== 0) fs.closeSync(descriptor);
    }
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw fileFailure('read', name, error);
  }
  if (!bytes) throw tooLarge(name, limit);
  return bytes;
}

/** Follows symbolic links; `undefined` for anything that cannot be reached. */
export function statOf(file: string): Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function canAccess(file: string, mode: 'R_OK' | 'W_OK' | 'X_OK'): boolean {
  try {
    fs.accessSync(file, fs.constants[mode]);
    return true;
  } catch (error) {
    if (isNotGranted(error)) throw error;
    return false;
  }
}
