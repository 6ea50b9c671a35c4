// A long secret inside another text, as a password is in a URL.
import { scrubber } from './scrub.js';

const SHORTEST = 8;

/** Whether another value is unlikely to hold this text by chance, as one would `postgres`. */
export function isTelling(secret: string): boolean {
  return secret.length >= (/^[a-z]*$/.test(secret) ? 12 : SHORTEST);
}

/** Each part of a URL encodes other characters, so a secret is looked for in the decoded text. */
function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    new TextDecoder().decode(
      Uint8Array.from(run.split('%').slice(1), (digits) => parseInt(digits, 16)),
    ),
  );
}

export class EmbeddedSecrets {
  private readonly known: ReadonlySet<string>;
  /** Masks each of them in a text. */
  readonly scrub: (text: string) => string;

  constructor(secrets: Iterable<string>) {
    this.known = new Set([...secrets].filter(isTelling));
    this.scrub = scrubber(this.known, SHORTEST);
  }

  /** A text that is nothing but a secret does not count: it was given to that option on purpose. */
  areIn(text: string): boolean {
    if (this.known.size === 0 || this.known.has(text)) return false;
    const forms = [text, percentDecoded(text), percentDecoded(text.replaceAll('+', ' '))];
    return forms.some((form) => this.scrub(form) !== form);
  }
}
