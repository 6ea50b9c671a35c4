import { CLOSE, OPEN } from '../../base/item.js';
import { pushAll } from '../../base/objects.js';
import type { SourceContext } from '../../base/source.js';
import { limitedSuggestions, type Suggest } from '../../base/suggest.js';
import { describeCount, MASK, printable } from '../../base/text.js';
import type { CommandNode, LeafNode, Node, Tree } from '../../tree/nodes.js';
import { groupsAround, takesSeveral } from '../../tree/query.js';
import { redact } from '../../tree/secret-names.js';
import type { Switches } from '../../tree/switches.js';
import { readBooleanWord, readNumber } from '../../values/numbers.js';
import { widthOfType } from '../../values/type.js';
import { Doubts } from './doubts.js';
import { explainExtraWord, explainUnknownOption } from './extras.js';
import { capacityOf, Frame } from './frame.js';
import { type FoundCommand, type FoundOption, Lookup } from './lookup.js';
import { ArgvOutput } from './output.js';
import { Suspects } from './suspects.js';
import { classify, type OptionToken, optionsIn, takesValue } from './tokens.js';
import { addPieces, usesCanShare } from './uses.js';
import { canSpareWord, endOfRun, findSlot, type Position, wordsNeeded } from './words.js';

const inUse = (frame: Frame, command: CommandNode): boolean => frame.used.has(command);

/** Whether an option's type and validators take `word` as its text number `position`. */
export type Accepts = (leaf: LeafNode, word: string, position: number) => boolean;

/** Reads arguments left to right into items. */
export class ArgvReader implements Position {
  readonly lookup: Lookup;
  frame: Frame;
  at = 0;
  literal = false;
  private readonly output = new ArgvOutput();
  private suggest: Suggest | undefined;
  private readonly suspects: Suspects;
  private readonly doubts: Doubts;
  /** The index of the token at which a list stopped that could have taken more. */
  private listEnd = -1;
  private ranOut = false;

  constructor(
    private readonly tree: Tree,
    readonly args: readonly string[],
    private readonly switches: Switches,
    private readonly accepts: Accepts,
    private readonly context: Pick<SourceContext, 'report' | 'warn'>,
  ) {
    this.suspects = new Suspects(tree, args);
    this.doubts = new Doubts(this, context.warn);
    this.lookup = new Lookup(switches);
    this.frame = new Frame(tree.root);
  }

  read(): ArgvOutput {
    const root = this.frame;
    this.switches.start(root.command, this.args.length);
    while (this.at < this.args.length) this.step(this.args[this.at]!);
    this.leaveTo(root);
    this.doubts.finish();
    if (this.suspects.isAdrift) for (const item of this.output.items) item.suspect = true;
    return this.output;
  }

  private step(token: string): void {
    const kind = this.literal ? 'word' : classify(this.lookup, this.frame, token);
    if (kind === 'word') this.word(token);
    else if (kind === 'separator') this.separator();
    else if (typeof kind === 'object') this.command(kind, token);
    else if (kind !== 'end') this.options(token, optionsIn(this.lookup, this.frame, token, kind));
    else {
      this.at++;
      this.leaveTo(this.frame.parent!);
    }
  }

  private separator(): void {
    const { command, parent } = this.frame;
    const keepsRest = command.grammar.extras === 'capture' || command.grammar.prefixCommand;
    if (keepsRest) this.output.remaining.push({ at: this.at, text: '--' });
    this.literal =
      keepsRest ||
      command.positionals.some((slot) => this.frame.hasRoom(slot) && this.lookup.isOn(slot));
    const endsList = this.listEnd === this.at++;
    if (!this.literal && !endsList && parent) this.leaveTo(parent);
  }

  private command({ frame, chain }: FoundCommand, token: string): void {
    if (wordsNeeded(this, this.frame) === 0) this.leaveTo(frame);
    if (wordsNeeded(this, this.frame) > 0 && this.place(token)) return;
    this.leaveTo(frame);
    for (const command of chain) this.enter(command, this.at);
    this.at++;
  }

  private enter(command: CommandNode, from: number): void {
    const parent = this.frame;
    const earlier = command.settings.repeatable ? undefined : parent.used.get(command);
    this.frame = earlier ?? new Frame(command, parent);
    this.frame.opening = this.output.marker(command, OPEN, from);
    for (const request of this.output.requests.values())
      if (request.command === parent.command) request.command = command;
    if (earlier) return;
    parent.used.set(command, this.frame);
    if (!command.settings.silent) parent.commandCount++;
    this.startGroups(parent, command, this.args.length - from - 1);
    this.switches.start(command, this.args.length - from - 1);
  }

  private leaveTo(target: Frame): void {
    for (; this.frame !== target; this.frame = this.frame.parent!) {
      const { command, opening } = this.frame;
      opening!.endArgument = this.at;
      if (this.tree.hasOnStart) this.switches.endUse(opening!);
      this.output.marker(command, CLOSE, this.at);
    }
  }

  private startGroups(frame: Frame, member: Node, argumentsLeft: number): void {
    if (frame.command.groups.length === 0) return;
    for (const group of groupsAround(member).reverse()) {
      if (frame.startedGroups.has(group)) continue;
      frame.startedGroups.add(group);
      this.switches.start(group, argumentsLeft);
    }
  }

  private options(token: string, parts: readonly OptionToken[]): void {
    this.doubts.options(token, parts);
    const from = this.at++;
    for (const { flag, found, value } of parts) {
      if (!found)
        return this.unknownOption(parts.length > 1 ? flag + (value ?? '') : token, flag, from);
      if (!found.chain) {
        this.option(found, found.frame, found.label ?? flag, value, from);
        continue;
      }
      this.leaveTo(found.frame);
      for (const command of found.chain) this.enter(command, from);
      this.option(found, this.frame, found.label ?? flag, value, from);
      this.leaveTo(found.frame);
    }
  }

  private option(
    found: FoundOption,
    owner: Frame,
    flag: string,
    value: string | undefined,
    from: number,
  ): void {
    const { leaf } = found.name;
    if (leaf.builtin && leaf.builtin !== 'config') {
      const declined = readBooleanWord(value ?? '') === false;
      if (!declined) this.output.requests.set(leaf.builtin, { command: this.frame.command, value });
      return;
    }
    this.startGroups(owner, leaf, this.args.length - this.at);
    let texts: string[] | undefined;
    if (takesValue(found.name)) texts = this.values(leaf, flag, value);
    else if (value !== undefined) addPieces(leaf, value, (texts = []));
    this.suspects.took(leaf, texts, this.at);
    if (leaf.role === 'positional')
      owner.filled.set(leaf, (owner.filled.get(leaf) ?? 0) + (texts?.length ?? 1));
    const isWhole = !this.ranOut && texts?.length !== 0;
    const latest = owner.latest.get(leaf);
    if (latest?.label === flag && latest.bare === !texts && isWhole)
      return this.output.extend(latest, leaf, texts);
    const item = this.output.option(found, flag, texts?.length === 0 ? [[]] : texts, from, this.at);
    item.refused = this.ranOut;
    if (isWhole && usesCanShare(leaf)) owner.latest.set(leaf, item);
    else if (latest) owner.latest.delete(leaf);
  }

  /** The texts of one use of an option; `undefined` if it stands alone. */
  private values(leaf: LeafNode, flag: string, attached: string | undefined): string[] | undefined {
    const { args } = this;
    const texts: string[] = [];
    const width = widthOfType(leaf.type);
    if (attached === undefined && leaf.settings.implicit !== undefined && !this.offersWord(leaf, 0))
      return undefined;
    const next = (): string | undefined => {
      const token = args[this.at++];
      if (token !== undefined) this.doubts.value(flag, leaf, token);
      return token;
    };
    const first = attached ?? next();
    if (first !== undefined) addPieces(leaf, first, texts);
    // Nothing but delimiters is an empty list.
    if (first !== undefined && texts.length === 0 && takesSeveral(leaf)) return texts;
    while (texts.length < width && this.at < args.length) addPieces(leaf, next()!, texts);
    if (texts.length < width) {
      this.at = args.length;
      const message = `${printable(flag)} needs ${width === 1 ? 'a value' : describeCount(width, width, 'value')}: ${leaf.type.name}`;
      this.context.report({
        code: 'count',
        message,
        path: leaf.path,
        origin: { source: 'argv', name: flag },
      });
      this.ranOut = true;
      return texts;
    }
    // `1-2i` is whole, and only a plain number waits for its second part.
    const isWhole =
      leaf.type.shape === 'scalar' && leaf.type.fromPair && readNumber(texts[0]!) === undefined;
    const capacity = isWhole ? 1 : capacityOf(leaf);
    while (texts.length < capacity && this.offersWord(leaf, texts.length)) {
      this.doubts.element(flag, leaf, args[this.at]!, attached !== undefined);
      addPieces(leaf, args[this.at++]!, texts);
    }
    return texts;
  }

  /** Whether the next token is a word that an open list may take. */
  private offersWord(leaf: LeafNode, position: number): boolean {
    const token = this.args[this.at];
    const { frame, lookup } = this;
    this.listEnd = this.at;
    if (
      token === undefined ||
      classify(lookup, frame, token) !== 'word' ||
      lookup.command(frame, token, inUse)
    )
      return false;
    if (frame.command.positionals.length > 0 && !canSpareWord(this, wordsNeeded(this, frame)))
      return false;
    const refused =
      frame.command.grammar.validateOptionArguments && !this.accepts(leaf, token, position);
    return !refused;
  }

  /** Gives the word here to a positional, if one has room. */
  private place(token: string): boolean {
    for (let frame: Frame | undefined = this.frame; frame; frame = frame.fallback) {
      const { filled, words, command } = frame;
      const slot = findSlot(this, frame, (leaf) =>
        this.accepts(leaf, token, filled.get(leaf) ?? 0),
      );
      if (!slot) continue;
      this.startGroups(frame, slot, this.args.length - this.at - 1);
      const wasLiteral = this.literal;
      this.literal ||= !!command.settings.positionalsAtEnd;
      const run = this.args.slice(this.at, endOfRun(this, slot));
      if (!wasLiteral) this.doubts.words(this.literal ? [token] : run, slot);
      const isWhole = slot.settings.delimiter === undefined;
      const pieces = isWhole ? run : [];
      if (!isWhole) for (const word of run) addPieces(slot, word, pieces);
      const earlier = words.get(slot);
      if (earlier) pushAll(earlier, pieces);
      else words.set(slot, this.output.positional(slot, this.at, pieces));
      this.output.used(slot, run.length);
      this.at += run.length;
      filled.set(slot, (filled.get(slot) ?? 0) + pieces.length);
      this.suspects.took(slot, run, this.at);
      return true;
    }
    return false;
  }

  private word(token: string): void {
    if (this.place(token)) return;
    const used = this.literal
      ? undefined
      : this.lookup.command(
          this.frame,
          token,
          (frame, command) => inUse(frame, command) && !command.settings.repeatable,
        );
    if (used) return this.command(used, token);
    if (!this.literal) this.doubts.words([token]);
    const masked = this.suspects.hidesWord(this.at);
    this.literal ||= !!this.frame.command.settings.positionalsAtEnd;
    this.extra(token, this.at++, () => {
      const safe = redact(this.tree, token);
      const message = explainExtraWord(
        this.lookup,
        this.frame,
        safe,
        masked,
        (this.suggest ??= limitedSuggestions()),
      );
      return [masked ? MASK : safe, message];
    });
  }

  private unknownOption(text: string, flag: string, at: number): void {
    const masked = this.suspects.hidesOption(at, this.frame.command);
    this.suspects.passedUnknown(flag, this.at);
    this.extra(text, at, () => {
      const whole = flag.length > 2 ? flag : this.args[at]!.split('=', 1)[0]!;
      const safe = masked ? MASK : redact(this.tree, flag);
      return [
        safe,
        explainUnknownOption(
          this.frame,
          flag,
          whole,
          safe,
          (this.suggest ??= limitedSuggestions()),
        ),
      ];
    });
  }

  private extra(text: string, at: number, explain: () => [name: string, message: string]): void {
    const { prefixCommand, extras } = this.frame.command.grammar;
    const { remaining } = this.output;
    if (prefixCommand || extras === 'capture') remaining.push({ at, text });
    else if (extras === 'error') {
      const [name, message] = explain();
      this.context.report({ code: 'extras', message, origin: { source: 'argv', name } });
    }
    for (; prefixCommand && this.at < this.args.length; this.at++)
      remaining.push({ at: this.at, text: this.args[this.at]! });
  }
}
