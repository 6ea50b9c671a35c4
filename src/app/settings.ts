import type { Warning } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import type { FileLookup } from '../base/source.js';
import type {
  CommandUse,
  ExplainOptions,
  Explanation,
  Settings,
  WriteOptions,
} from '../definition/settings.js';
import { countOf } from '../evaluate/counts.js';
import { findPath } from '../evaluate/lookup.js';
import type { Resolved } from '../evaluate/resolved.js';
import type { Surroundings } from '../host/paths.js';
import { writeConfig } from '../output/document.js';
import { explain, explanationOf } from '../output/explain.js';
import { forJson, maskedRemaining, maskedValues } from '../output/inspection.js';
import { issuesOf } from '../output/problems.js';
import type { CommandNode, Tree } from '../tree/nodes.js';
import type { Session } from './session.js';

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

  constructor({ tree, surroundings, report, argv }: Session, root: Resolved) {
    this.#tree = tree;
    this.#root = root;
    this.#surroundings = surroundings;
    this.#files = report.files;
    this.#commands = usesIn(root, ({ values }) => values);
    this.#remaining = frozen(report.remaining.sort((a, b) => a.at - b.at).map(({ text }) => text));
    this.#warnings = frozen(
      report.warnings.length > 0 ? issuesOf(tree, report, report.warnings) : [],
    );
    this.#order = frozen(argv.order);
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

  count(name?: string): number {
    return countOf(this.#root, name);
  }

  raw(path: string): string[] {
    return findPath(this.#root, path).texts();
  }

  explanation(options?: ExplainOptions): Explanation {
    return explanationOf(this.#tree, this.#root, this.#files, options);
  }

  explain(options?: ExplainOptions): string {
    return explain(this.#tree, this.#root, this.#files, options);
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
    const valuesOf = (use: Resolved): object => maskedValues(this.#tree, use);
    return {
      values: valuesOf(this.#root),
      commands: usesIn(this.#root, valuesOf),
      remaining: maskedRemaining(this.#tree, this.remaining),
      warnings: this.warnings,
    };
  }
}
