import { partsOf } from '../output/facts.js';
import { ruleContext } from '../values/elements.js';
import type { Member, Spellings } from '../values/members.js';
import { readNumber } from '../values/numbers.js';
import type { ParseContext, ScalarType } from '../values/type.js';
import { failureOf, type Rule } from '../values/validator.js';
import {
  allOf,
  anyOf,
  condition,
  enumOf,
  type Form,
  looseSpellings,
  type Schema,
} from './conditions.js';

/** The validators that apply at one place of an option's value. */
export interface Demands {
  readonly transforms: readonly Rule[];
  readonly checks: readonly Rule[];
  /** In the nearest list. */
  readonly index: number | undefined;
  /** No list of words may be shown. */
  readonly secret: boolean;
}

export const TEXT = { type: 'string' };
const PLAIN_NUMBER = { factor: 1 };
const NOWHERE: ParseContext = { resolvePath: String, warn() {} };

/** Whether it is made of built-ins alone, so running it touches nothing. */
function isBuiltIn(rule: Rule): boolean {
  return partsOf(rule).every(({ facts }) => facts && !facts.path);
}

function onlyJudges(rule: Rule): boolean {
  return isBuiltIn(rule) && partsOf(rule).every(({ facts }) => !facts!.clamps && !facts!.spellings);
}

/** False only if the parser is sure to refuse `word`. */
function mayPass(type: ScalarType, { transforms, checks, index }: Demands, word: Member): boolean {
  if (!transforms.every(isBuiltIn) || type.family === 'custom' || type.schema) return true;
  const context = ruleContext(type, '', index);
  return !failureOf(() => {
    const text = transforms.reduce((done, rule) => rule.transform(done, context), String(word));
    const value = type.parse(text, NOWHERE);
    if (type.family === 'path') return;
    for (const rule of checks.filter(isBuiltIn)) rule.check(value, context);
  });
}

/** A word as a file may give it: a number with or without quotes. */
function formsOf(word: Member, type: ScalarType): unknown[] {
  const text = String(word);
  const number = readNumber(text);
  const isNumeric =
    type.family === 'integer' || type.family === 'float' || typeof word !== 'string';
  if (typeof word === 'boolean') return [word, text];
  if (!isNumeric || !Number.isFinite(number)) return [text];
  return typeof word === 'number' && type.family === 'choice' ? [word] : [number, text];
}

function listedSchema(type: ScalarType, demands: Demands, lists: readonly Spellings[]): Schema {
  const passing = lists.map(({ words, filters }) => ({
    filters,
    words: words.filter((word) => mayPass(type, demands, word)),
  }));
  return anyOf([
    enumOf(passing.flatMap(({ words }) => words.flatMap((word) => formsOf(word, type)))),
    ...passing.map((list) => looseSpellings(list) ?? { type: ['string', 'number'] }),
  ]);
}

/** What is written is a transform's input: one of its list, or else anything. */
function transformedSchema(type: ScalarType, demands: Demands): Schema {
  const { facts } = demands.transforms[0]!;
  // These write a value as the very text that gave it, so what is written is on the list.
  const writesItsText =
    ['integer', 'float'].includes(type.family) || (type.family === 'text' && type.name !== 'url');
  if (demands.secret) return true;
  if (facts?.choices && demands.transforms.length === 1 && writesItsText)
    return listedSchema(type, demands, facts.spellings!());
  const examples = [...demands.transforms, ...demands.checks].flatMap(
    (rule) => rule.facts?.choices?.() ?? [],
  );
  return examples.length === 0 || { examples };
}

function measureSchema(
  type: ScalarType,
  demands: Demands,
  checked: (base: Schema, form: Form) => Schema,
): Schema {
  const { name, unit, fromPair } = type;
  const number = { type: 'number' };
  if (name === 'complex') {
    const pair = { type: 'array', items: { anyOf: [number, TEXT] }, minItems: 2, maxItems: 2 };
    return anyOf([TEXT, number, !!fromPair && pair]);
  }
  if (name === 'duration' && !unit) return anyOf([TEXT, mayPass(type, demands, 0) && { const: 0 }]);
  const factor = unit ? (type.parse('1', NOWHERE) as number) : 1;
  const bare = name === 'size' ? { type: factor === 1 ? 'integer' : 'number', minimum: 0 } : number;
  return anyOf([TEXT, checked(bare, { factor })]);
}

export function scalarSchema(type: ScalarType, demands: Demands): Schema {
  const { family, name } = type;
  const { transforms, checks, index, secret } = demands;
  if (!transforms.every(onlyJudges)) return transformedSchema(type, demands);
  if (type.spellings) {
    const list = type.spellings();
    // A list given as a function may be filled only later.
    return secret || list.words.length === 0 || listedSchema(type, demands, [list]);
  }
  // A transform judges a measure's text, which is not its value.
  const rules = [...(family === 'measure' ? [] : transforms), ...checks].filter(
    (rule) => !secret || !partsOf(rule).some(({ facts }) => facts?.spellings),
  );
  const checked = (base: Schema, form: Form): Schema =>
    allOf([base, ...rules.map((rule) => condition(rule, form, index))]);
  if (family === 'boolean') return { type: 'boolean' };
  // JSON writes large integers, `inf` and `nan` as text, and a TOML reader has its own dates.
  if (family === 'integer') {
    const digits = name === 'bigint' && checked({ ...TEXT, pattern: '^[-+]?\\d+$' }, 'digits');
    return anyOf([checked({ type: 'integer' }, PLAIN_NUMBER), digits]);
  }
  if (family === 'float') {
    const words = ['inf', '-inf', 'nan'].filter((word) => mayPass(type, demands, word));
    return anyOf([checked({ type: 'number' }, PLAIN_NUMBER), enumOf(words)]);
  }
  if (family === 'date') return anyOf([TEXT, { type: 'object' }]);
  if (family === 'measure') return measureSchema(type, demands, checked);
  if (family === 'text' && name !== 'url') return checked(TEXT, 'text');
  return family === 'schema' || family === 'custom' || TEXT;
}
