'use late';

import { closest } from '../base/suggest.js';
import { fold, MASK } from '../base/text.js';
import type { Tree } from './nodes.js';
import { variablesOf } from './query.js';

// Each near miss is a comparison with every secret's name; a cap keeps the cost linear.
const MAX_NEAR_MISSES = 100;
// A shorter name ends too many other words: `key`, `monkey`.
const TELLING_LENGTH = 4;

interface SecretNames {
  /** Keys, aliases and variables, folded. */
  readonly words: readonly string[];
  readonly flags: readonly string[];
  /** What the variables for the keys of secret maps start with. */
  readonly keyStems: readonly string[];
}

const cache = new WeakMap<Tree['leaves'], SecretNames>();

function namesOf({ leaves, settings }: Tree): SecretNames {
  let names = cache.get(leaves);
  if (names) return names;
  const secrets = leaves.filter(({ secret }) => secret);
  const flags = secrets.flatMap((leaf) =>
    [...leaf.names, ...leaf.unlisted].map(({ flag }) => flag),
  );
  const words = [
    ...secrets.flatMap((leaf) => [leaf.name, ...variablesOf(leaf)]),
    ...secrets.flatMap(({ formers }) => formers.map(({ path }) => path.split('.').at(-1)!)),
    ...flags.filter((flag) => flag.length > 2),
  ];
  const keyStems = secrets
    .filter(({ type }) => type.shape === 'map')
    .flatMap(variablesOf)
    .map((variable) => variable.split('#').at(-1)! + (settings.env?.separator ?? '_'));
  cache.set(leaves, (names = { words: [...new Set(words.map(fold))], flags, keyStems }));
  return names;
}

/** Whether a word is or ends in a secret option's name. With `loosely`, a slip for one counts. */
export function namesSecret(tree: Tree, word: string, loosely = true): boolean {
  const { words, flags } = namesOf(tree);
  const end = word.slice(-80);
  const last = end.split('.').at(-1)!;
  const endings = [fold(end), fold(last), fold(last.split(/[-_\d]/).at(-1)!)];
  const fits = (name: string): boolean =>
    endings.includes(name) || (name.length >= TELLING_LENGTH && endings[0]!.endsWith(name));
  return flags.includes(word) || words.some(fits) || (loosely && !!closest(last, words));
}

/** How much of a word is a secret's name, if more was typed right behind that: `--tokenVALUE`. */
export function secretStem(tree: Tree, word: string): number | undefined {
  const { words, flags } = namesOf(tree);
  const flag = flags.find((name) => word.startsWith(name) && !flags.includes(word));
  if (flag) return flag.length;
  if (word[0] === '-') {
    // In a record, the flag has a name or an index before it.
    const member = flags
      .map((name) => name.replace(/^-+/, '.'))
      .find((name) => word.includes(name));
    const end = member && word.indexOf(member) + member.length;
    return end && end < word.length ? end : undefined;
  }
  const lower = word.toLowerCase();
  return words.find((name) => name.length >= TELLING_LENGTH && lower.startsWith(name))?.length;
}

/**
 * How readily a text is taken to give a secret: by the option's very name and a separator, by a slip
 * for that too, or by any mention of the name.
 */
export type Suspicion = 'exact' | 'slips' | 'mentions';

/** Masks a text from where it gives a secret option a value, as a line or argument would. */
export function redact(tree: Tree, text: string, suspicion: Suspicion = 'slips'): string {
  if (!tree.hasSecrets) return text;
  const loosely = suspicion !== 'exact';
  const word = /[\w.-]+/g;
  const joint = /["']?(?:\[[^[\]]{0,80}\])?[ \t]{0,80}[=:][ \t]{0,80}|[\s\]]/y;
  let tries = loosely ? MAX_NEAR_MISSES : 0;
  for (let match = word.exec(text); match; match = word.exec(text)) {
    const [name] = match;
    const isFlag = name[0] === '-';
    joint.lastIndex = word.lastIndex;
    const [found] = joint.exec(text) ?? [];
    const isHeader = found === ']' && text[match.index - 1] === '[';
    const gives = found !== undefined && (isFlag || isHeader || /[=:]/.test(found));
    // The keys inside a secret follow its name.
    const outer = gives ? name.split('.', 32).slice(0, -1) : [];
    const at = outer.findIndex((part) => namesSecret(tree, part, false));
    if (at >= 0) return `${text.slice(0, match.index)}${outer.slice(0, at + 1).join('.')}.${MASK}`;
    const keyStem = gives && namesOf(tree).keyStems.find((stem) => name.includes(stem));
    if (keyStem) return text.slice(0, match.index + name.indexOf(keyStem) + keyStem.length) + MASK;
    if (gives && namesSecret(tree, name, tries-- > 0)) return text.slice(0, joint.lastIndex) + MASK;
    const isMention = suspicion === 'mentions' && word.lastIndex < text.length;
    if (isMention && namesSecret(tree, name, false)) return text.slice(0, word.lastIndex) + MASK;
    const stem =
      (isFlag && (loosely || match.index === 0)) || suspicion === 'mentions'
        ? secretStem(tree, name)
        : undefined;
    if (stem !== undefined) return text.slice(0, match.index + stem) + MASK;
  }
  return text;
}
