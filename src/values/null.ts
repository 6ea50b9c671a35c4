import type { Plain } from '../base/document.js';

// Each entry point may hold its own copy of the class.
const BRAND = Symbol.for('optlayer.null');

/**
 * Null, as a format gets it to write. Its text is `null`; a format that takes it for an empty table
 * writes `{}`, which a nullable option reads as null too.
 */
class PlainNull {
  /** Inside free-form data, `{}` is a table. */
  constructor(isData: boolean) {
    Object.defineProperty(this, BRAND, { value: isData ? 'data' : 'option' });
  }

  toString(): string {
    return 'null';
  }

  toJSON(): null {
    return null;
  }
}

export function plainNull(isData = false): Plain {
  return new PlainNull(isData) as object as Plain;
}

/** Whose null a value is, if it is one. */
export function nullKind(value: unknown): 'option' | 'data' | undefined {
  return typeof value === 'object' && value !== null ? Reflect.get(value, BRAND) : undefined;
}
