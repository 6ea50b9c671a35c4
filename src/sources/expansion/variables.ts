import type { Environment } from '../../base/source.js';
import { clip, printable } from '../../base/text.js';
import { holdsTable } from '../../tree/file-keys.js';
import type { Tree } from '../../tree/nodes.js';
import {
  ExpansionError,
  type Part,
  parseReferences,
  type Reference,
  tooDeep,
  unescapeReferences,
} from './references.js';

const MAX_REFERENCES = 100_000;

export interface Expanded {
  readonly text: string;
  /** Some of it came from the variable of a secret option. */
  readonly isSecret: boolean;
}

/** One variable of one .env file. */
export interface Definition {
  readonly name: string;
  readonly text: string;
  readonly isLiteral: boolean;
  /** That of an earlier file, which is what its own name means in it. */
  readonly earlier: Definition | undefined;
}

/** Matches the variables of secret options, whatever indexes and keys they hold. */
function secretPattern({ variables }: Tree): RegExp | undefined {
  const names = [...variables].flatMap(([variable, leaves]) =>
    leaves
      .filter(({ secret }) => secret)
      .map(
        ({ names }) => variable.replace(/\W+/g, '.+') + (holdsTable(names[0]!) ? '(?:_.+)?' : ''),
      ),
  );
  return names.length > 0 ? new RegExp(`^(?:${names.join('|')})$`, 'i') : undefined;
}

/** The names that `${NAME}` can use in one parse: the environment's, then those of .env files. */
export class Variables {
  readonly definitions = new Map<string, Definition>();
  /** `undefined` while one is being expanded. */
  private readonly results = new Map<Definition, Expanded | ExpansionError | undefined>();
  private readonly secrets: RegExp | undefined;
  private references = 0;
  private growth = 0;
  private depth = 0;

  constructor(
    readonly tree: Tree,
    private readonly env: Environment,
  ) {
    this.secrets = secretPattern(tree);
  }

  define(name: string, text: string, isLiteral: boolean): Definition {
    const definition = { name, text, isLiteral, earlier: this.definitions.get(name) };
    this.definitions.set(name, definition);
    if (this.results.size > 0) this.results.clear();
    return definition;
  }

  isSecret(name: string): boolean {
    return !!this.secrets?.test(name);
  }

  parse(text: string): Part[] {
    for (let at = text.indexOf('${'); at >= 0; at = text.indexOf('${', at + 2)) {
      if (++this.references > MAX_REFERENCES)
        throw new ExpansionError('limit', `variables are used more than ${MAX_REFERENCES} times`);
    }
    return parseReferences(text, this.tree.limits.depth);
  }

  /** `within` is the variable whose value the parts are, if they are one's. */
  expand(parts: readonly Part[], within?: Definition): Expanded {
    const { depth } = this.tree.limits;
    try {
      if (this.depth++ > depth) throw tooDeep(depth);
      let text = '';
      let isSecret = false;
      for (const part of parts) {
        const value = typeof part === 'string' ? undefined : this.substitute(part, within);
        text += value?.text ?? unescapeReferences(part as string);
        isSecret ||= !!value?.isSecret;
      }
      return { text, isSecret };
    } finally {
      this.depth--;
    }
  }

  private substitute({ name, operator, rest }: Reference, within?: Definition): Expanded {
    const value = this.lookUp(name, within);
    if (value && (value.text !== '' || !operator)) {
      const { bytes } = this.tree.limits;
      if (this.growth + value.text.length > bytes) {
        throw new ExpansionError(
          'limit',
          `variables add more than ${bytes} characters; the app can raise limits.bytes`,
        );
      }
      this.growth += value.text.length;
      return this.isSecret(name) ? { ...value, isSecret: true } : value;
    }
    if (operator === ':-') {
      const fallback = this.expand(rest, within);
      return { ...fallback, isSecret: fallback.isSecret || this.isSecret(name) };
    }
    // A message is shown as it was written, since a variable in it may be a secret.
    const message = rest.map((part) => (typeof part === 'string' ? part : part.written)).join('');
    const advice = printable(clip(message)) || 'set it, or give a fallback as in ${NAME:-text}';
    const state = value ? 'empty' : 'not set';
    throw new ExpansionError('required', `the variable ${clip(name)} is ${state}: ${advice}`);
  }

  private lookUp(name: string, within?: Definition): Expanded | undefined {
    const text: unknown = this.env[name];
    const given = typeof text === 'string' ? { text, isSecret: false } : undefined;
    if (given && (text !== '' || this.tree.settings.env?.empty === 'value')) return given;
    const definition = within?.name === name ? within.earlier : this.definitions.get(name);
    return definition ? this.valueOf(definition) : given;
  }

  private valueOf(definition: Definition): Expanded {
    const { name, text, isLiteral } = definition;
    if (isLiteral) return { text, isSecret: false };
    if (!this.results.has(definition)) {
      this.results.set(definition, undefined);
      try {
        this.results.set(definition, this.expand(this.parse(text), definition));
      } catch (error) {
        if (!(error instanceof ExpansionError)) throw error;
        const { code, message } = error;
        const told = code === 'syntax' ? `the variable ${clip(name)} ${message}` : message;
        this.results.set(definition, new ExpansionError(code, told));
      }
    }
    const result = this.results.get(definition);
    if (result && !(result instanceof ExpansionError)) return result;
    throw (
      result ??
      new ExpansionError('required', `the variable ${clip(name)} refers to itself: give it a value`)
    );
  }
}
