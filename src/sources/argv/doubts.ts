// Arguments that the grammar reads one way and that people mean another. The grammar's reading
// stands. A warning repeats only names that the app declares, so it cannot show a secret.
import type { Warning } from '../../base/errors.js';
import { printable } from '../../base/text.js';
import type { LeafNode } from '../../tree/nodes.js';
import { displayName, isBooleanFlag } from '../../tree/query.js';
import { innermost } from '../../values/type.js';
import type { Frame } from './frame.js';
import type { FoundOption } from './lookup.js';
import { classify, type OptionToken, optionsIn } from './tokens.js';
import type { Position } from './words.js';

const MAX_WARNINGS = 100;
const BOOLEAN = /^(?:true|false|yes|no|on|off)$/i;
// Hyphens, dashes and minus signs that editors and web pages put for `-` or `--`.
const FALSE_DASHES = /^[\u2010-\u2015\u2212\ufe63\uff0d][-\u2010-\u2015\u2212\ufe63\uff0d]?/;
const FIRST_FALSE_DASH = 0x2010;

function familyOf({ type }: LeafNode): string | undefined {
  const inner = innermost(type);
  return inner.shape === 'scalar' ? inner.family : undefined;
}

/** Whether `word` is rather a value for the flag before it than one for `slot`. */
function suitsFlag(flag: LeafNode, word: string, slot: LeafNode | undefined): boolean {
  const wanted = slot ? familyOf(slot) : 'text';
  if (wanted !== 'text' && wanted !== 'path') return false;
  if (isBooleanFlag(flag)) return BOOLEAN.test(word) || word === '0' || word === '1';
  const inner = innermost(flag.type);
  if (inner.shape !== 'scalar') return false;
  const isChoice = !!inner.choices?.().some((choice) => String(choice) === word);
  return isChoice || (inner.family === 'integer' && /^\d{1,2}$/.test(word));
}

export class Doubts {
  private readonly told = new Set<string>();
  /** The latest flag that stood without a value, and the index after it. */
  private lone: { flag: string; leaf: LeafNode; end: number } | undefined;
  /** The lists that went on after an attached value, in each use of a command. */
  private readonly overreaching = new Map<Frame, [flag: string, leaf: LeafNode]>();

  constructor(
    private readonly position: Position,
    private readonly warn: (warning: Warning) => void,
  ) {}

  /** `token` is about to be read as these options. */
  options(token: string, parts: readonly OptionToken[]): void {
    const { at } = this.position;
    const { flag, found, value } = parts.at(-1)!;
    const leaf = found?.name.leaf;
    const isLone = leaf?.role === 'flag' || leaf?.role === 'count';
    this.lone = isLone && value === undefined ? { flag, leaf, end: at + 1 } : undefined;
    if (token[1] !== '-' && token[0] === '-') this.bundle(token, parts);
  }

  private bundle(token: string, parts: readonly OptionToken[]): void {
    const { lookup, frame } = this.position;
    const [first] = parts;
    if (token === first!.flag || !first!.found) return;
    const whole = token.split('=', 1)[0]!;
    if (whole === first!.flag) return;
    const long = lookup.option(frame, `-${whole}`);
    const short = first!.flag;
    if (long && !long.parents) {
      this.tell(
        short,
        first!.found.name.leaf,
        `${whole} has one dash, so it is read as ${short} and more: write -${whole}, or put a space after ${short}`,
      );
    } else if (parts.length === 1 && /^ \S/.test(first!.value ?? '')) {
      this.tell(
        short,
        first!.found.name.leaf,
        `${short} and its value are one argument, so the value starts with a space: make them two, or write ${short}= before the space`,
      );
    }
  }

  /** `flag` took `token`, the next argument, because it must have a value. */
  value(flag: string, leaf: LeafNode, token: string): void {
    const name = token === '--' ? token : this.optionNamedBy(token);
    if (name === undefined) return;
    const shown = leaf.secret ? 'the name of an option' : name;
    this.tell(
      flag,
      leaf,
      `${flag} takes ${shown} as its value: give it a value of its own, or join them with = if that is meant`,
    );
  }

  /** A list took `word` after its first value, which was `attached` to its name or not. */
  element(flag: string, leaf: LeafNode, word: string, attached: boolean): void {
    this.dashes(word, leaf, `write ${flag}= before it`);
    if (attached && !(leaf.type.shape === 'map' && word.includes('=')))
      this.overreaching.set(this.position.frame, [flag, leaf]);
  }

  /** The words from the one here on go to `slot`, or to the extras. */
  words(run: readonly string[], slot?: LeafNode): void {
    const { lone, position } = this;
    if (lone?.end === position.at && suitsFlag(lone.leaf, run[0]!, slot)) {
      const { flag, leaf } = lone;
      const word = BOOLEAN.test(run[0]!) && !slot?.secret ? run[0]! : 'VALUE';
      this.tell(
        flag,
        leaf,
        `${flag} does not take the next argument as its value: write ${flag}=${word}, or put that argument before ${flag} or after --`,
      );
    }
    for (const word of run) this.dashes(word, slot, 'put it after --');
  }

  /** Tells what shows only once every argument is read. */
  finish(): void {
    if (this.overreaching.size > 0) this.overreach();
    const last = this.position.args.at(-1) ?? '';
    if (last.endsWith('\r') && last.trim() !== '') {
      this.tell(
        'the command line',
        undefined,
        'the last argument ends in a carriage return, which is kept: save the script with LF line ends, or give the value in a config file if it belongs there',
      );
    }
  }

  private overreach(): void {
    const { lookup } = this.position;
    for (const [frame, [flag, leaf]] of this.overreaching) {
      const waiting = frame.command.positionals.find(
        (slot) => !frame.filled.has(slot) && lookup.isOn(slot),
      );
      if (!waiting) continue;
      const slot = displayName(waiting);
      this.tell(
        flag,
        leaf,
        `${flag} also takes the words after its value, which leaves none for ${slot}: put ${slot} first or after --, or write ${flag} before each value`,
      );
    }
  }

  /** The declared name of the option that `token` would be on its own. */
  private optionNamedBy(token: string): string | undefined {
    const { lookup, frame } = this.position;
    if (token[0] !== '-' && token[0] !== '/') return undefined;
    const kind = classify(lookup, frame, token);
    if (kind !== 'long' && kind !== 'short' && kind !== 'windows') return undefined;
    const parts = optionsIn(lookup, frame, token, kind);
    // Nearly any word with a dash is some short option and a value for it.
    const isPlain = ({ flag, found, value }: OptionToken): boolean =>
      !!found && (value === undefined || token.startsWith(`${flag}=`));
    return parts.every(isPlain) ? parts[0]!.found!.name.flag : undefined;
  }

  private dashes(word: string, taker: LeafNode | undefined, cure: string): void {
    if (word.charCodeAt(0) < FIRST_FALSE_DASH || !FALSE_DASHES.test(word)) return;
    const { lookup, frame } = this.position;
    const bare = word.replace(FALSE_DASHES, '').split('=', 1)[0]!;
    const found: FoundOption | undefined =
      lookup.option(frame, `--${bare}`) ?? lookup.option(frame, `-${bare}`);
    if (!found) return;
    const { flag } = found.name;
    this.tell(
      flag,
      taker,
      `an argument looks like ${flag}, but starts with a typographic dash and is read as a word: type ${flag} anew, or ${cure}`,
    );
  }

  private tell(name: string, leaf: LeafNode | undefined, message: string): void {
    if (this.told.size >= MAX_WARNINGS || this.told.has(message)) return;
    this.told.add(message);
    this.warn({
      code: 'ambiguous',
      message: printable(message),
      ...(leaf && !leaf.builtin && { path: leaf.path }),
      origin: { source: 'argv', name },
    });
  }
}
