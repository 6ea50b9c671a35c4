import { DefinitionError, isRefusal, messageOf, Refusal } from '../base/errors.js';
import { isThenable } from '../base/objects.js';
import { current, type Lazy } from './members.js';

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
}

export interface ValidatorSettings {
  readonly name?: string;
  readonly description?: string;
  /** While false, the validator is skipped and not shown. */
  readonly active?: Lazy<boolean>;
  /** Applies it to this member of a tuple only, counting from 0. */
  readonly element?: number;
}

export interface RuleFacts {
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  readonly exclusiveMin?: number;
  readonly choices?: () => readonly (string | number)[];
  /** Other spellings than `choices` pass too. */
  readonly loose?: boolean;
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
  readonly facts?: RuleFacts;
  /** The description, with numbers in the option's own units. */
  describe?(show: ShowBound): string;
}

export type ShowBound = (bound: number | bigint) => string;

/** Lets a validator read and write numbers as the option's type does: `1m30s`, `0755`. */
export interface RuleContext extends ValidatorContext {
  readonly showBound?: ShowBound;
  readonly readBound?: (text: string) => number | bigint | undefined;
}

export type AnyValidator = Validator | CheckFunction<never> | TransformFunction;

export function isActive(rule: Rule): boolean {
  return rule.active === undefined || current(rule.active);
}

export function describeRule(rule: Rule, show: ShowBound = String): string {
  return rule.describe?.(show) ?? rule.description;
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
  if (given?.['~validator'] === true) return given as Rule;
  throw new DefinitionError('a check or transform must be a function or a validator');
}

/** A rule that only judges: as a transform, it lets the text through unchanged. */
export function checkRule(
  name: string,
  description: string,
  check: Rule['check'],
  more?: Partial<Rule>,
): Rule {
  const transform: Rule['transform'] = (text, context) => {
    check(text, context);
    return text;
  };
  return { '~validator': true, name, description, pure: true, check, transform, ...more };
}

/** A rule that rewrites text: as a check, only its refusal counts. */
export function transformRule(
  name: string,
  description: string,
  transform: Rule['transform'],
  more?: Partial<Rule>,
): Rule {
  const check: Rule['check'] = (value, context) => void transform(String(value), context);
  return { '~validator': true, name, description, pure: true, check, transform, ...more };
}

/** Gives a function or a built-in a name, a description, an on/off switch or a tuple position. */
export function validator<T>(
  base: Validator | CheckFunction<T> | TransformFunction,
  settings: ValidatorSettings,
): Validator {
  const rule = toRule(base);
  const pure = rule.pure && typeof settings.active !== 'function';
  const combined: Rule = { ...rule, ...settings, pure };
  const { description } = settings;
  return description === undefined
    ? combined
    : ({ ...combined, describe: () => description } as Rule);
}

function combine(
  name: string,
  rules: readonly Rule[],
  join: (parts: string[]) => string,
): Omit<Rule, 'check' | 'transform'> {
  const describe = (show: ShowBound): string =>
    join(
      rules
        .filter(isActive)
        .map((rule) => describeRule(rule, show))
        .filter(Boolean),
    );
  return {
    '~validator': true,
    name,
    description: join(rules.map((rule) => rule.description).filter(Boolean)),
    describe,
    pure: rules.every((rule) => rule.pure),
    whole: rules.some((rule) => rule.whole),
  };
}

/** Runs `attempt`, and gives what refused it. A mistake in the program is no refusal. */
function failureOf(attempt: () => void): { error: unknown } | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    return { error };
  }
}

export function and<T>(
  ...validators: (Validator | CheckFunction<T> | TransformFunction)[]
): Validator {
  const rules = validators.map(toRule);
  const rule: Rule = {
    ...combine('and', rules, (parts) => parts.join(' and ')),
    check: (value, context) => rules.filter(isActive).forEach((each) => each.check(value, context)),
    transform: (text, context) =>
      rules.filter(isActive).reduce((result, each) => each.transform(result, context), text),
  };
  return rule;
}

/** As a transform, gives the result of the first that succeeds. */
export function or<T>(
  ...validators: (Validator | CheckFunction<T> | TransformFunction)[]
): Validator {
  const rules = validators.map(toRule);
  const untilSuccess = (attempt: (rule: Rule) => void): void => {
    const errors: unknown[] = [];
    for (const rule of rules.filter(isActive)) {
      const failure = failureOf(() => attempt(rule));
      if (!failure) return;
      errors.push(failure.error);
    }
    const message = errors.map(messageOf).join(', and ');
    if (errors.length > 0)
      throw errors.every(isRefusal) ? new Refusal(message) : new Error(message);
  };
  const rule: Rule = {
    ...combine('or', rules, (parts) => parts.join(' or ')),
    check: (value, context) => untilSuccess((each) => each.check(value, context)),
    transform(text, context) {
      let result = text;
      untilSuccess((each) => void (result = each.transform(text, context)));
      return result;
    },
  };
  return rule;
}

export function not<T>(base: Validator | CheckFunction<T>): Validator {
  const rule = toRule(base);
  const check: Rule['check'] = (value, context) => {
    if (!isActive(rule) || failureOf(() => rule.check(value, context))) return;
    const description = describeRule(rule, context.showBound);
    throw new Refusal(description ? `must not be ${description}` : 'is not allowed');
  };
  return checkRule(
    'not',
    '',
    check,
    combine('not', [rule], ([part]) => (part ? `not ${part}` : '')),
  );
}
