import { isDictionary } from '../../base/objects.js';

function collect(value: unknown, texts: Set<string>): void {
  if (value instanceof URL) {
    texts.add(value.href).add(value.password);
    for (const part of value.searchParams.values()) texts.add(part);
  } else if (value instanceof Uint8Array) texts.add(new TextDecoder().decode(value));
  else if (Array.isArray(value) || value instanceof Set || isDictionary(value)) {
    for (const part of value instanceof Set ? value : Object.values(value)) collect(part, texts);
  } else if (value !== undefined && value !== null && typeof value !== 'boolean')
    texts.add(String(value));
}

/** The pieces of text that a value is made of. */
export function textsOfValue(value: unknown): string[] {
  const texts = new Set<string>();
  collect(value, texts);
  return [...texts];
}

const known = new WeakMap<readonly unknown[], { count: number; texts: string[] }>();

/** The texts of a parse's secret values, as they are and as a URL holds them. */
export function textsOfSecrets(values: readonly unknown[]): string[] {
  if (known.get(values)?.count !== values.length) {
    const encoded = (text: string): string =>
      encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, ''));
    const texts = textsOfValue(values).flatMap((text) => [text, encoded(text)]);
    known.set(values, { count: values.length, texts: [...new Set(texts)] });
  }
  return known.get(values)!.texts;
}
