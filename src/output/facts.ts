import type { LeafNode } from '../tree/nodes.js';
import { defaultOf } from '../tree/query.js';
import { describeCount } from '../base/text.js';
import { boundsShownAs } from '../values/elements.js';
import { showPlain, toPlain } from '../values/plain.js';
import { innermost, isOpenEnded } from '../values/type.js';
import { describeRule, isActive, type Rule } from '../values/validator.js';

export function activeRules({ transforms, checks }: LeafNode): Rule[] {
  return [...transforms, ...checks].filter(isActive);
}

function choiceRule(leaf: LeafNode): Rule | undefined {
  return activeRules(leaf).find(({ facts, element }) => facts?.choices && element === undefined);
}

/** The words that an option takes, if they can be listed. */
export function choicesOf(leaf: LeafNode): readonly (string | number)[] | undefined {
  const inner = innermost(leaf.type);
  return (
    choiceRule(leaf)?.facts!.choices!() ??
    (inner.shape === 'scalar' ? inner.choices?.() : undefined)
  );
}

/** What its validators and `expected` demand, besides the choices. */
export function demandsOf(leaf: LeafNode): string[] {
  const show = boundsShownAs(innermost(leaf.type));
  const listed = choiceRule(leaf);
  const demands = activeRules(leaf).map((rule) => {
    const text = describeRule(rule, show);
    if (rule === listed && text.startsWith('one of ')) return '';
    return text && rule.element !== undefined ? `value ${rule.element + 1}: ${text}` : text;
  });
  const { min, max } = leaf.expected;
  if (isOpenEnded(leaf.type) && (min > 0 || max < Infinity))
    demands.push(describeCount(min, max, 'value'));
  return demands.filter((text) => text !== '');
}

export function showValue(leaf: LeafNode, value: unknown): string {
  return showPlain(toPlain(leaf.type, value));
}

/** The default for people to read, unless it is a secret or goes without saying. */
export function shownDefault(leaf: LeafNode): string | undefined {
  const value = leaf.settings.default;
  const isUsual = value === defaultOf({ ...leaf, settings: {} });
  return value === undefined || leaf.secret || isUsual ? undefined : showValue(leaf, value);
}

/** With `N` for the index of a section list. */
export function shownVariable({ variable }: LeafNode): string | undefined {
  return variable?.replaceAll('#', 'N');
}

function sentence(text: string): string {
  return text[0]!.toUpperCase() + text.slice(1) + (/[.!?]$/.test(text) ? '' : '.');
}

/** What a comment in a file says of an option below its description. */
export function factsLine(leaf: LeafNode, withVariable = true): string {
  const { required, deprecated } = leaf.settings;
  const choices = choicesOf(leaf);
  const variable = withVariable ? shownVariable(leaf) : undefined;
  const facts = [
    required && 'required',
    leaf.secret && 'secret',
    deprecated && (deprecated === true ? 'deprecated' : `deprecated: ${deprecated}`),
    choices && `one of: ${choices.join(', ')}`,
    ...demandsOf(leaf),
  ];
  return [
    ...facts.filter((fact) => typeof fact === 'string').map(sentence),
    ...(variable ? [`Variable: ${variable}`] : []),
  ].join(' ');
}
