import type { LeafNode, ListNode, SectionNode } from '../tree/nodes.js';
import { defaultOf, enclosing, filePathOf, listsAround, variantsAround } from '../tree/query.js';
import { describeCount } from '../base/text.js';
import { boundsShownAs } from '../values/elements.js';
import { showPlain, toPlain } from '../values/plain.js';
import { innermost, isOpenEnded, scalarsOf } from '../values/type.js';
import { describeRule, isActive, type Rule } from '../values/validator.js';

export function activeRules({ transforms, checks }: LeafNode): Rule[] {
  return [...transforms, ...checks].filter(isActive);
}

function choiceRule(leaf: LeafNode): Rule | undefined {
  return activeRules(leaf).find(
    ({ facts, element, index }) => facts?.choices && element === undefined && index === undefined,
  );
}

/** A rule, and all that it is combined from. */
export function partsOf(rule: Rule): Rule[] {
  return [rule, ...(rule.facts?.operands ?? []).flatMap(partsOf)];
}

/** The words that an option takes, if they can be listed and are no secret. */
export function choicesOf(leaf: LeafNode): readonly (string | number)[] | undefined {
  if (leaf.secret) return undefined;
  const inner = innermost(leaf.type);
  return (
    choiceRule(leaf)?.facts!.choices!() ??
    (inner.shape === 'scalar' ? inner.choices?.() : undefined)
  );
}

/** The choices on one line, with what each stands for if `showMappings` is on. */
export function shownChoices(leaf: LeafNode, showMappings = false): string | undefined {
  const mappings = showMappings && !leaf.secret ? choiceRule(leaf)?.facts!.mappings : undefined;
  return (mappings?.() ?? choicesOf(leaf))?.join(', ');
}

/** What its type, validators and `expected` demand, besides the choices. */
export function demandsOf(leaf: LeafNode, showMappings = false): string[] {
  const show = boundsShownAs(innermost(leaf.type));
  const listed = choiceRule(leaf);
  const demands = activeRules(leaf).map((rule) => {
    const told = describeRule(rule, show, showMappings);
    if (rule === listed && told.startsWith('one of ')) return '';
    // The fixed description names no member of a list.
    const isDiscreet = leaf.secret && partsOf(rule).some(({ facts }) => facts?.spellings);
    const text = isDiscreet ? rule.description : told;
    return text && rule.element !== undefined ? `value ${rule.element + 1}: ${text}` : text;
  });
  const unit = scalarsOf(leaf.type).find((scalar) => scalar.unit)?.unit;
  if (unit) demands.push(`a bare number is in ${unit}`);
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

/** What stands for the index or the name of a record. */
export function placeholderFor({ isKeyed }: ListNode): string {
  return isKeyed ? 'NAME' : 'N';
}

export function shownVariables(leaf: LeafNode): string[] {
  const { variable, laterVariables, settings } = leaf;
  if (variable === undefined) return [];
  if (settings.env) return [variable, ...laterVariables];
  return [
    listsAround(leaf).reduce((name, list) => name.replace('#', placeholderFor(list)), variable),
  ];
}

export function shownVariable(leaf: LeafNode): string | undefined {
  return shownVariables(leaf).join(', ') || undefined;
}

/** `with storage.kind = s3`, or `if tls is used`: when an option is there at all. */
export function conditionOf(leaf: LeafNode): string | undefined {
  const tags = variantsAround(leaf).map(
    ([{ children }, name]) => `${filePathOf(children[0]!)} = ${name}`,
  );
  if (tags.length > 0) return `with ${tags.join(', ')}`;
  const optional = enclosing(leaf).find(
    (node) => node.kind === 'section' && node.settings.optional,
  );
  return optional && leaf.settings.required
    ? `if ${filePathOf(optional as SectionNode)} is used`
    : undefined;
}

function sentence(text: string): string {
  return text[0]!.toUpperCase() + text.slice(1) + (/[.!?]$/.test(text) ? '' : '.');
}

/** What a comment in a file says of an option below its description. */
export function factsLine(leaf: LeafNode, withVariable = true): string {
  const { required, deprecated } = leaf.settings;
  const choices = shownChoices(leaf);
  const variable = withVariable ? shownVariable(leaf) : undefined;
  const facts = [
    [required && 'required', conditionOf(leaf)].filter(Boolean).join(' ') || undefined,
    leaf.secret && 'secret',
    deprecated && (deprecated === true ? 'deprecated' : `deprecated: ${deprecated}`),
    choices !== undefined && `one of: ${choices}`,
    ...demandsOf(leaf),
  ];
  return [
    ...facts.filter((fact) => typeof fact === 'string').map(sentence),
    ...(variable ? [`Variable: ${variable}`] : []),
  ].join(' ');
}
