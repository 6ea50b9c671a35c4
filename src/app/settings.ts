import type { Warning } from '../base/errors.js';
import { inputTexts, type Origin } from '../base/item.js';
import { type Dictionary, put } from '../base/objects.js';
import type { FileLookup, Report } from '../base/report.js';
import { MASK } from '../base/text.js';
import type { Surroundings } from '../convert/paths.js';
import type {
  CommandUse,
  ExplainOptions,
  Explanation,
  Settings,
  WriteOptions,
} from '../definition/settings.js';
import { writeConfig } from '../output/document.js';
import { warningsOf } from '../output/errors.js';
import { explanationOf, renderExplanation } from '../output/explain.js';
import { findPath } from '../resolve/find.js';
import { isSecret, type Resolved } from '../resolve/resolved.js';
import type { CommandNode, Container, Tree } from '../tree/nodes.js';

function frozen<T>(elements: T[]): T[] {
  return Object.freeze(elements) as T[];
}

function usesIn({ uses }: Resolved, valuesOf: (use: Resolved) => object): CommandUse[] {
  const listed = uses.filter(({ holder }) => !(holder as CommandNode).settings.silent);
  return frozen(
    listed.map((use) =>
      Object.freeze({
        name: use.holder.key,
        values: valuesOf(use),
        commands: usesIn(use, valuesOf),
      }),
    ),
  );
}

function maskedValues(resolved: Resolved, container: Container = resolved.holder): Dictionary {
  const values: Dictionary = {};
  for (const child of container.children) {
    if (child.kind === 'section') put<unknown>(values, child.key, maskedValues(resolved, child));
    else if (child.kind === 'list')
      put<unknown>(
        values,
        child.key,
        resolved.lists[child.slot]!.elements.map((element) => maskedValues(element)),
      );
    else {
      const outcome = resolved.outcomes[child.slot]!;
      put(
        values,
        child.key,
        outcome.value !== undefined && isSecret(child, outcome) ? MASK : outcome.value,
      );
    }
  }
  return values;
}

/** JSON has no sets and no big integers, and a log line must not throw. */
export function forJson(value: unknown): unknown {
  const text = JSON.stringify(value, (_, part: unknown) =>
    typeof part === 'bigint'
      ? String(part)
      : part instanceof Set || part instanceof Uint8Array
        ? [...part]
        : part,
  );
  return text === undefined ? undefined : JSON.parse(text);
}

/** Its state is private, so that no way of printing it shows a secret. */
export class ParsedSettings implements Settings {
  readonly #tree: Tree;
  readonly #root: Resolved;
  readonly #surroundings: Surroundings;
  readonly #files: readonly FileLookup[];
  readonly #commands: CommandUse[];
  readonly #remaining: string[];
  readonly #warnings: Warning[];
  readonly #order: string[];

  constructor(
    tree: Tree,
    root: Resolved,
    surroundings: Surroundings,
    report: Report,
    order: string[],
  ) {
    this.#tree = tree;
    this.#root = root;
    this.#surroundings = surroundings;
    this.#files = report.files;
    this.#commands = usesIn(root, ({ values }) => values);
    this.#remaining = frozen(report.remaining.sort((a, b) => a.at - b.at).map(({ text }) => text));
    this.#warnings = frozen(warningsOf(report));
    this.#order = frozen(order);
    Object.freeze(this);
  }

  get values(): object {
    return this.#root.values;
  }

  get commands(): CommandUse[] {
    return this.#commands;
  }

  get command(): CommandUse | undefined {
    return this.#commands[0];
  }

  get remaining(): string[] {
    return this.#remaining;
  }

  get warnings(): Warning[] {
    return this.#warnings;
  }

  get order(): string[] {
    return this.#order;
  }

  origin(path: string): Origin | undefined {
    const { origin } = findPath(this.#root, path);
    return origin && { ...origin };
  }

  count(path: string): number {
    return findPath(this.#root, path).count;
  }

  raw(path: string): string[] {
    return findPath(this.#root, path).mentions.flatMap(({ item, name }) =>
      item.bare ? item.inputs.map(() => name.value ?? 'true') : inputTexts(item.inputs),
    );
  }

  explanation(options?: ExplainOptions): Explanation {
    return explanationOf(this.#root, this.#files, options);
  }

  explain(options?: ExplainOptions): string {
    return renderExplanation(this.explanation(options));
  }

  configToStr(options: WriteOptions = {}): string {
    return writeConfig(this.#tree, this.#root, options, this.#surroundings);
  }

  toJSON(): unknown {
    return forJson(this.#masked());
  }

  [Symbol.for('nodejs.util.inspect.custom')](): object {
    return this.#masked();
  }

  #masked(): object {
    // What was captured may be a secret under a misspelt name.
    const remaining = this.#tree.hasSecrets ? this.remaining.map(() => MASK) : this.remaining;
    const commands = usesIn(this.#root, (use) => maskedValues(use));
    return { values: maskedValues(this.#root), commands, remaining, warnings: this.warnings };
  }
}
