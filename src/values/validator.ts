import { DefinitionError, messageOf, Refusal } from '../base/errors.js';
import { isThenable } from '../base/objects.js';
import { path } from '../host/builtins.js';
import { current, type Lazy, type Spellings } from './members.js';

export interface ValidatorContext {
  /** The parse's working directory. */
  readonly cwd: string;
}

/** Returns a message to refuse the value. */
export type CheckFunction<T> = (
  value: T,
  context: ValidatorContext,
) => string | boolean | null | undefined | void;

/** Returns the new text, or throws to refuse it. */
export type TransformFunction = (text: string, context: ValidatorContext) => string;

/** A built-in validator, or a function given settings by `validator`. Fits `check` and `transform`. */
export interface Validator {
  readonly name: string;
  /** Shown in help and in written files. */
  readonly description: string;
  readonly '~validator': true;
  /**
   * Runs it as a `transform`, or with `check: true` as a `check`. The message is worded to follow
   * the text: "is not between 1 and 5".
   */
  validate(
    text: string,
    settings?: { readonly cwd?: string; readonly check?: boolean },
  ):
    | { readonly text: string; readonly message?: undefined }
    | { readonly message: string; readonly text?: undefined };
}

export interface ValidatorSettings {
  readonly name?: string;
  readonly description?: string;
  /** While false, the validator is skipped and not shown. */
  readonly active?: Lazy<boolean>;
  /** Applies it to this member of a tuple only, counting from 0. */
  readonly element?: number;
  /** Applies it to this element of a list only, counting from 0. */
  readonly index?: number;
}

/** What help, completion and the JSON Schema can know of a built-in. */
export interface RuleFacts {
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  readonly exclusiveMin?: number;
  readonly choices?: () => readonly (string | number)[];
  /** The texts that it knows. With `choices`, no others pass. */
  readonly spellings?: () => readonly Spellings[];
  /** Each key with what it stands for: `web = 80`. */
  readonly mappings?: () => readonly string[];
  /** It moves a number to `min` or `max`, instead of refusing it. */
  readonly clamps?: boolean;
  /** Exactly the texts that pass. */
  readonly pattern?: string;
  readonly combines?: 'and' | 'or' | 'not';
  readonly operands?: readonly Rule[];
  readonly path?: 'file' | 'directory';
}

/** A validator from the inside. Both methods throw to refuse. */
export interface Rule {
  readonly '~validator': true;
  readonly name: string;
  readonly description: string;
  check(value: unknown, context: RuleContext): void;
  transform(text: string, context: RuleContext): string;
  /** Its verdict depends on the value alone, so a default can be checked when it is defined. */
  readonly pure: boolean;
  /** It takes a tuple whole, not member by member. */
  readonly whole?: boolean;
  readonly active?: Lazy<boolean>;
  readonly element?: number;
  readonly index?: number;
  readonly facts?: RuleFacts;
  /** The description, with numbers in the option's own units. */
  describe?(show: ShowBound, showMappings?: boolean): string;
}

export type ShowBound = (bound: number | bigint) => string;

/** Lets a validator read and write numbers as the option's type does: `1m30s`, `0755`. */
export interface RuleContext extends ValidatorContext {
  /** In the nearest list or set. */
  readonly index?: number | undefined;
  readonly showBound?: ShowBound;
  readonly readBound?: (text: string) => number | bigint | undefined;
}

export type AnyValidator = Validator | CheckFunction<never> | TransformFunction;

export function isActive(rule: Rule): boolean {
  return rule.active === undefined || current(rule.active);
}

/** Whether it is active, and meant for the element at `index` of a list. */
export function appliesAt(rule: Rule, index: number | undefined): boolean {
  return (rule.index === undefined || rule.index === index) && isActive(rule);
}

export function describeRule(rule: Rule, show: ShowBound = String, showMappings?: boolean): string {
  const text = rule.describe?.(show, showMappings) ?? rule.description;
  return text && rule.index !== undefined ? `element ${rule.index + 1}: ${text}` : text;
}

export function assertSynchronous<T>(result: T | PromiseLike<T>, what: string): T {
  if (!isThenable(result)) return result;
  result.then(undefined, () => {});
  throw new DefinitionError(`${what} returned a promise, but must be synchronous`);
}

function fromFunction(call: (value: unknown, context: ValidatorContext) => unknown): Rule {
  return {
    '~validator': true,
    name: call.name,
    description: '',
    pure: false,
    whole: true,
    check(value, { cwd }) {
      const verdict = assertSynchronous(call(value, { cwd }), 'a check');
      if (verdict === false) throw new Refusal('is not valid');
      if (typeof verdict === 'string' && verdict !== '') throw new Error(verdict);
    },
    transform(text, { cwd }) {
      const result = assertSynchronous(call(text, { cwd }), 'a transform');
      if (typeof result !== 'string') throw new DefinitionError('a transform must return text');
      return result;
    },
  };
}

export function toRule(given: AnyValidator): Rule {
  if (typeof given === 'function') return fromFunction(given as (value: unknown) => unknown);
  if (given?.['~validator'] === true) return given as Rule & Validator;
  throw new DefinitionError('a check or transform must be a function or a validator');
}

/** Runs `attempt`, and gives what refused it. A mistake in the program is no refusal. */
export function failureOf(attempt: () => void): { error: unknown } | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    return { error };
  }
}

export function callable(rule: Rule): Rule & Validator {
  const validate: Validator['validate'] = (given, { cwd = path.resolve(), check } = {}) => {
    let text = given;
    const failure = failureOf(() => {
      if (!isActive(rule)) return;
      if (check) rule.check(given, { cwd });
      else text = rule.transform(given, { cwd });
    });
    return failure ? { message: messageOf(failure.error) } : { text };
  };
  return { ...rule, validate };
}

/** A rule that only judges: as a transform, it lets the text through unchanged. */
export function checkRule(
  name: string,
  description: string,
  check: Rule['check'],
  more?: Partial<Rule>,
): Rule & Validator {
  const transform: Rule['transform'] = (text, context) => {
    check(text, context);
    return text;
  };
  return callable({ '~validator': true, name, description, pure: true, check, transform, ...more });
}

/** A rule that rewrites text: as a check, only its refusal counts. */
export function transformRule(
  name: string,
  description: string,
  transform: Rule['transform'],
  more?: Partial<Rule>,
): Rule & Validator {
  const check: Rule['check'] = (value, context) => void transform(String(value), context);
  return callable({ '~validator': true, name, description, pure: true, check, transform, ...more });
}

/** Gives a function or a built-in a name, a description, an on/off switch or a position. */
export function validator<T>(
  base: Validator | CheckFunction<T> | TransformFunction,
  settings: ValidatorSettings,
): Validator {
  const rule = toRule(base);
  const pure = rule.pure && typeof settings.active !== 'function';
  const { description, index = 0 } = settings;
  if (!Number.isInteger(index) || index < 0)
    throw new DefinitionError("a validator's index must be a whole number, counting from 0");
  return callable({
    ...rule,
    ...settings,
    pure,
    ...(description !== undefined && { describe: () => description }),
  });
}
