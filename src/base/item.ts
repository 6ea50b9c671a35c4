import type { IssueCode } from './errors.js';
import type { Origin } from './origin.js';

export type { Origin };

/** One unconverted piece of a value: text, bytes, or an array of those. */
export type Input = string | Uint8Array | readonly Input[];

export interface ElementPlace {
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly quoted: boolean;
  readonly literal?: boolean | undefined;
}

/**
 * What every source emits. With empty `inputs`, the names `++` and `--` open and close one use
 * of the section or command that `parents` names.
 */
export interface ConfigItem {
  readonly parents: string[];
  readonly name: string;
  readonly inputs: readonly Input[];
  readonly origin: Origin;
  /** Marks unquoted text, and divides it for an option that takes several values. */
  readonly split?: ((text: string) => readonly Input[]) | undefined;
  /** What a single-valued option gets from a value that also reads as an array: `[::1]`. */
  readonly text?: string | undefined;
  /** The name stood alone, and `inputs` is `['true']`. */
  readonly bare?: boolean | undefined;
  /** The name as the source spelled it, if that is not `parents` and `name`. */
  readonly label?: string | undefined;
  /** Keeps the value out of messages, as if its option were secret. */
  readonly sensitive?: boolean | undefined;
  /** No syntax stood around its text, so quotes and white space there may be left over by mistake. */
  readonly verbatim?: boolean | undefined;
  /** How many characters the value takes in its source. */
  readonly length?: number | undefined;
  readonly keyColumn?: number | undefined;
  /** Finds the nth scalar of an array. */
  readonly locate?: ((index: number) => ElementPlace | undefined) | undefined;
  /** On `++`: one element of an array of tables. */
  readonly element?: boolean | undefined;
  /** On `++`: written as a value, so it says nothing of the commands around it. */
  readonly inline?: boolean | undefined;
  /** On `++`: holds values for a command without using it. */
  readonly passive?: boolean | undefined;
  /**
   * An array that mixes tables or null with other values is given with its indexes as keys. Its
   * first item says, for each such array that it starts, how many parts of its path lie inside it.
   */
  readonly opensArrays?: readonly number[] | undefined;
  /** The value is null, whatever `inputs` says. Only for a context that `takesNull`. */
  readonly isNull?: boolean | undefined;
  /**
   * To an option that takes one value, it replaces what its source said before. On `++`: the
   * indexes inside it make a new section list, instead of changing the one below.
   */
  readonly overrides?: boolean | undefined;
  /** Which unquoted text is a number in free-form data. Without it, what is one in TOML. */
  readonly isNumber?: ((text: string) => boolean) | undefined;
  /** It is in single quotes somewhere else than at its origin, so it is not expanded. */
  readonly literal?: boolean | undefined;
  /** In a size, `K`, `M` and `G` count by 1024. */
  readonly binaryUnits?: boolean | undefined;
  /** Puts a text in the words that the type of this name reads, where its source has others. */
  readonly translate?:
    ((text: string, type: string, warn: (message: string) => void) => string) | undefined;
  /** Why a list or a map may not get what was meant, worded to follow its name. */
  readonly listWarning?: string | undefined;
  /** This many of its first keys come from a name that cannot say letter case, `-` or `_`. */
  readonly looseKeys?: number | undefined;
  /** The names of the variables that were put into it. */
  readonly expanded?: readonly string[] | undefined;
  /** Handed down from elsewhere in its source, so it is skipped where no option takes it. */
  readonly inherited?: boolean | undefined;
  /** What is wrong with it, worded to follow its name. It is told only if this value wins. */
  readonly failure?: { readonly code: IssueCode; readonly message: string } | undefined;
  /** Its source has told what is wrong with it, so it counts as given but is not converted. */
  readonly refused?: boolean | undefined;
  /** It stands next to a secret and may be part of it, so no message repeats it. */
  readonly suspect?: boolean | undefined;
  /** Which of its option's flags or variables was used, as the definition spells it. */
  readonly flag?: string | undefined;
  /** The former path, as `was` gives it, whose flag or variable was used. */
  readonly former?: string | undefined;
  /** How many uses of that name it gathers. */
  readonly uses?: number | undefined;
  /** The index of the first argument that it took, and of the one after its last. */
  readonly firstArgument?: number | undefined;
  readonly endArgument?: number | undefined;
}

export const OPEN = '++';
export const CLOSE = '--';

export function isMarker(item: ConfigItem): boolean {
  return item.inputs.length === 0 && (item.name === OPEN || item.name === CLOSE);
}

export function isInputArray(input: Input | undefined): input is readonly Input[] {
  return Array.isArray(input);
}

/** The scalars of `inputs` in order, as text. */
export function inputTexts(inputs: readonly Input[], texts: string[] = []): string[] {
  for (const input of inputs) {
    if (isInputArray(input)) inputTexts(input, texts);
    else texts.push(typeof input === 'string' ? input : new TextDecoder().decode(input));
  }
  return texts;
}
