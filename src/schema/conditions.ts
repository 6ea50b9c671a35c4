// What built-in validators demand, in the words of JSON Schema.
import type { Dictionary } from '../base/objects.js';
import type { Spellings } from '../values/members.js';
import { readNumber } from '../values/numbers.js';
import { appliesAt, type Rule, type RuleFacts } from '../values/validator.js';
import { atMostPattern, spellingsPattern } from './patterns.js';

export type Schema = Dictionary | boolean;

/** How a file writes the value: as text, as an integer's digits in quotes, or as a number of some unit. */
export type Form = 'text' | 'digits' | { readonly factor: number };

/** Merges the parts into one object as far as their keywords differ, which editors explain better. */
export function allOf(parts: readonly Schema[]): Schema {
  const merged: Dictionary = {};
  const others: Dictionary[] = [];
  for (const part of parts) {
    if (part === false) return false;
    if (part === true) continue;
    if (Object.keys(part).some((key) => key in merged || key === 'allOf')) others.push(part);
    else Object.assign(merged, part);
  }
  if (others.length > 0) merged.allOf = others;
  return Object.keys(merged).length === 0 || merged;
}

export function anyOf(parts: readonly Schema[]): Schema {
  const possible = parts.filter((part) => part !== false);
  if (possible.includes(true)) return true;
  return possible.length > 1 ? { anyOf: possible } : (possible[0] ?? false);
}

function not(schema: Schema): Schema {
  return typeof schema === 'boolean' ? !schema : { not: schema };
}

export function enumOf(values: readonly unknown[]): Schema {
  return values.length > 0 && { enum: [...new Set(values)] };
}

/** The texts that a list takes besides its own words; `undefined` where only a function knows. */
export function looseSpellings(spellings: Spellings): Schema | undefined {
  const { words, filters } = spellings;
  if (!filters || words.length === 0 || !Object.values(filters).some(Boolean)) return false;
  return filters.normalize ? undefined : { type: 'string', pattern: spellingsPattern(spellings) };
}

function membership(spellings: Spellings, form: Form): Schema | undefined {
  const texts = spellings.words.map(String);
  if (typeof form === 'object') {
    const numbers = texts.map(readNumber).filter((number) => Number.isFinite(number));
    if (spellings.filters?.normalize) return undefined;
    return enumOf(numbers.map((number) => number! / form.factor));
  }
  const loose = looseSpellings(spellings);
  return loose === undefined ? undefined : anyOf([enumOf(texts), loose]);
}

function atMost(bound: number | bigint, orEqual: boolean): Schema {
  if (Math.abs(Number(bound)) === Infinity) return bound > 0;
  const whole = typeof bound === 'bigint' ? bound : BigInt(Math.floor(bound));
  return { pattern: atMostPattern(orEqual || whole < bound ? whole : whole - 1n) };
}

function bounds({ min, max, exclusiveMin }: RuleFacts, form: Exclude<Form, 'text'>): Schema {
  if (form === 'digits') {
    return allOf([
      min === undefined || not(atMost(min, false)),
      exclusiveMin === undefined || not(atMost(exclusiveMin, true)),
      max === undefined || atMost(max, true),
    ]);
  }
  const keyword = (name: string, bound: number | bigint | undefined): Schema =>
    !Number.isFinite(Number(bound)) || { [name]: Number(bound) / form.factor };
  return allOf([
    keyword('minimum', min),
    keyword('exclusiveMinimum', exclusiveMin),
    keyword('maximum', max),
  ]);
}

/** Exactly the values that pass one built-in, or `undefined` if a schema cannot tell. */
function exactly(facts: RuleFacts, form: Form): Schema | undefined {
  const { spellings, choices, pattern, clamps, path } = facts;
  if (path || clamps || (spellings && !choices)) return undefined;
  if (pattern) return form === 'text' && { pattern };
  if (!spellings) return form === 'text' ? undefined : bounds(facts, form);
  const lists = spellings().map((list) => membership(list, form));
  return lists.includes(undefined) ? undefined : anyOf(lists as Schema[]);
}

/**
 * The values that pass `rule` at `index` of a list. What a schema cannot tell counts as `unknown`:
 * it passes, which under a `not` means that it fails.
 */
export function condition(rule: Rule, form: Form, index?: number, unknown = true): Schema {
  const { facts } = rule;
  if (!facts) return unknown;
  if (!facts.operands) return exactly(facts, form) ?? unknown;
  const isNegation = facts.combines === 'not';
  const parts = facts.operands
    .filter((operand) => appliesAt(operand, index))
    .map((operand) => condition(operand, form, index, unknown !== isNegation));
  if (parts.length === 0) return true;
  return isNegation ? not(parts[0]!) : facts.combines === 'or' ? anyOf(parts) : allOf(parts);
}
