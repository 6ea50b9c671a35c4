'use late';

import { isRefusal, messageOf, Refusal } from '../base/errors.js';
import {
  appliesAt,
  callable,
  type CheckFunction,
  checkRule,
  describeRule,
  failureOf,
  isActive,
  type Rule,
  type RuleContext,
  toRule,
  type TransformFunction,
  type Validator,
} from './validator.js';

function combine(
  name: 'and' | 'or' | 'not',
  rules: readonly Rule[],
  join: (parts: string[]) => string,
): Omit<Rule, 'check' | 'transform'> {
  const describe: Rule['describe'] = (show, showMappings) =>
    join(
      rules
        .filter(isActive)
        .map((rule) => describeRule(rule, show, showMappings))
        .filter(Boolean),
    );
  return {
    '~validator': true,
    name,
    description: join(rules.map((rule) => rule.description).filter(Boolean)),
    describe,
    pure: rules.every((rule) => rule.pure),
    whole: rules.some((rule) => rule.whole),
    facts: { combines: name, operands: rules },
  };
}

function applying(rules: readonly Rule[], { index }: RuleContext): Rule[] {
  return rules.filter((rule) => appliesAt(rule, index));
}

export function and<T>(
  ...validators: (Validator | CheckFunction<T> | TransformFunction)[]
): Validator {
  const rules = validators.map(toRule);
  const rule: Rule = {
    ...combine('and', rules, (parts) => parts.join(' and ')),
    check: (value, context) =>
      applying(rules, context).forEach((each) => each.check(value, context)),
    transform: (text, context) =>
      applying(rules, context).reduce((result, each) => each.transform(result, context), text),
  };
  return callable(rule);
}

/** As a transform, gives the result of the first that succeeds. */
export function or<T>(
  ...validators: (Validator | CheckFunction<T> | TransformFunction)[]
): Validator {
  const rules = validators.map(toRule);
  const untilSuccess = (context: RuleContext, attempt: (rule: Rule) => void): void => {
    const errors: unknown[] = [];
    for (const rule of applying(rules, context)) {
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
    check: (value, context) => untilSuccess(context, (each) => each.check(value, context)),
    transform(text, context) {
      let result = text;
      untilSuccess(context, (each) => void (result = each.transform(text, context)));
      return result;
    },
  };
  return callable(rule);
}

export function not<T>(base: Validator | CheckFunction<T>): Validator {
  const rule = toRule(base);
  const check: Rule['check'] = (value, context) => {
    if (!appliesAt(rule, context.index) || failureOf(() => rule.check(value, context))) return;
    const description = rule.describe?.(context.showBound ?? String) ?? rule.description;
    throw new Refusal(description ? `must not be ${description}` : 'is not allowed');
  };
  return checkRule(
    'not',
    '',
    check,
    combine('not', [rule], ([part]) => (part ? `not ${part}` : '')),
  );
}
