import { DefinitionError } from '../base/errors.js';
import { type Dictionary, isArray } from '../base/objects.js';
import { closest, didYouMean } from '../base/suggest.js';
import { listOf } from '../base/text.js';
import type { CountRange } from '../definition/option.js';
import type { Bounds } from './nodes.js';

export function mistake(where: string, problem: string): never {
  throw new DefinitionError(`${where || 'the app'}: ${problem}`);
}

/** The names of the settings, each with the words it may be, if it is an enumeration. */
export type KnownSettings = ReadonlyMap<string, readonly string[] | undefined>;

function known(names: string): KnownSettings {
  return new Map(
    names.split(' ').map((setting) => {
      const [name = '', words] = setting.split('=');
      return [name, words?.split('|')];
    }),
  );
}

const REPEAT = 'repeat=error|last|first|join|all|sum|reverse';
const MEMBER = 'description hidden needs excludes';
const CALLBACKS = 'onStart onComplete run';
const LEVEL =
  `description usage footer help options commands groups optionDefaults commandDefaults derive check ${CALLBACKS} ` +
  'ignoreCase ignoreUnderscore windowsStyle singleDashLong prefixMatching fallthrough ' +
  'extras=error|capture|ignore prefixCommand validatePositionals validateOptionArguments ' +
  'configurable commandFallthrough positionalsAtEnd requireCommands requireOptions';

export const OPTION_SETTINGS = known(
  `${MEMBER} required secret configurable ${REPEAT} merge=replace|append delimiter greedy ` +
    'override ignoreCase ignoreUnderscore argv negatable was alias default implicit env expected transform check ' +
    'each placeholder deprecated retired unit',
);
export const SECTION_SETTINGS = known(
  'description hidden secret configurable argv default required expected merge=replace|append optional check',
);
export const GROUP_SETTINGS = known(
  `${MEMBER} ${CALLBACKS} members title enabled immediate requireOptions enables disables`,
);
export const COMMAND_SETTINGS = known(
  `${LEVEL} ${MEMBER} appOptions alias enabled repeatable immediate silent required deprecated`,
);
export const COMMAND_DEFAULTS = known(
  'footer repeatable immediate silent commandFallthrough positionalsAtEnd',
);
export const APP_SETTINGS = known(
  `${LEVEL} naming=kebab|camel|snake name version config env flags limits failureMessage`,
);
export const ENV_SETTINGS = known('prefix separator dotenv expand empty=unset|value priority');
export const CONFIG_SETTINGS = known(
  `default required format extras=warn|ignore|ignoreAll|capture|error max ${REPEAT} priority ` +
    'transform discover profile formats files include expand',
);

// A definition kept as data carries these beside the settings: they choose the call to make.
const DATA_FIELDS = ['kind', 'type', 'options', 'dialect'];

/** Catches in JavaScript what the types catch in TypeScript. */
export function checkSettings(
  where: string,
  settings: object | undefined,
  allowed: KnownSettings,
): void {
  for (const name in settings) {
    const value = (settings as Dictionary)[name];
    if (value === undefined) continue;
    const words = allowed.get(name);
    if (words && !words.includes(value as string))
      mistake(where, `${name} must be ${listOf(words)}`);
    if (!allowed.has(name) && !DATA_FIELDS.includes(name)) {
      mistake(where, `there is no setting ${name}${didYouMean(closest(name, allowed.keys()))}`);
    }
  }
}

export function toBounds(
  where: string,
  setting: string,
  range: CountRange | undefined,
): Bounds | undefined {
  if (range === undefined) return undefined;
  const [min, max] = isArray(range) ? [range[0], range[1] ?? Infinity] : [range, range];
  if (!Number.isInteger(min) || min < 0 || !(max >= min)) {
    mistake(where, `${setting} must be a count, or [min, max] with null for no maximum`);
  }
  return { min, max };
}
