import { Budget, WEIGHT } from '../base/budget.js';
import type { Issue, Warning } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import type { FileLookup } from '../base/source.js';
import type { Binding } from '../data/binding.js';
import type { Data, Layer } from '../data/data.js';
import type { SectionNode } from '../tree/nodes.js';

/** The only way for a message to repeat the input. What may be a secret does not get through. */
export interface Veil {
  /** The key as its source spelled it, and the source too where no line will stand before it. */
  name(data: Data): string;
  /** `--port`, `SERVE_PORT`, or `port (serve.toml:3)`. */
  place(data: Data): string;
  /** Whether the key of something that no option takes may be named. */
  showsKey(data: Data): boolean;
  /** The value, quoted; `undefined` if it is hidden. */
  value(data: Data): string | undefined;
  /** What the program's own code said of a value; `derived` is what it had been made into. */
  verdict(message: string, data: Data | undefined, derived?: unknown): string | undefined;
}

export type Wording = string | ((veil: Veil) => string);

/** An issue before it is worded. */
export interface Problem<Code extends Warning['code'] = Issue['code']> {
  readonly code: Code;
  readonly message: Wording;
  readonly path?: string | undefined;
  /** What it is about, which gives its origin and excerpt. */
  readonly data?: Data | undefined;
  /** It is about the key, not the value. */
  readonly atKey?: boolean;
  /** For one that a source reported, which has no data. */
  readonly origin?: Origin | undefined;
  readonly layer?: Layer | undefined;
  /** It holds only for the variant that was chosen. */
  readonly isOfVariant?: boolean;
  /** A `required` issue about too many options or commands, not too few. */
  readonly isExcess?: boolean;
}

export type AnyProblem = Problem<Warning['code']>;

export function atKey<Code extends Warning['code']>(
  data: Data,
  code: Code,
  message: Wording,
  path?: string,
): Problem<Code> {
  return { code, message, path, data, atKey: true };
}

/** Whether another layer could put the problem right by setting something more. */
export function isOmission({ code, isExcess }: Problem): boolean {
  return (code === 'required' && !isExcess) || code === 'needs';
}

/** What one parse has to tell besides values. */
export class Report {
  errors: Problem[] = [];
  warnings: AnyProblem[] = [];
  readonly files: FileLookup[] = [];
  /** Other paths that the result depends on, such as mounted secrets. */
  readonly dependencies: string[] = [];
  /** Captured extras; `at` orders them as typed. */
  remaining: { at: number; text: string }[] = [];
  /** Which option took each key of a layer, so that its secrets can be told from the rest. */
  readonly bindings: Binding[] = [];
  /** The values that are secret, by their option or their source. */
  readonly secrets: unknown[] = [];
  /** What each variant has against a layer's keys, until one is chosen. */
  asides: Map<Binding, Map<SectionNode, Report>> | undefined;

  constructor(readonly budget = new Budget()) {}

  keepErrors(matters: (problem: Problem) => boolean): void {
    this.errors = this.errors.filter(matters);
  }

  warn(warning: AnyProblem): void {
    if (this.admits(warning, warning.code === 'extras' ? WEIGHT.extra : 1))
      this.warnings.push(warning);
  }

  fail(problem: Problem): void {
    if (this.admits(problem, 1)) this.errors.push(problem);
  }

  /** Throws past `limits.entries`, but not into a source: its layer is refused once it is read. */
  private admits({ code, data, layer }: AnyProblem, weight: number): boolean {
    const { budget } = this;
    if (!layer) budget.spend(weight, data?.item.origin);
    else if (code !== 'limit') return (budget.spent += weight) <= budget.limit;
    return true;
  }
}
