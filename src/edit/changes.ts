import type { IssueCode } from '../base/errors.js';
import type { Plain } from '../base/format.js';
import { type Dictionary, isArray, isDictionary, own } from '../base/objects.js';
import type { Report } from '../report/report.js';
import { closest, didYouMean } from '../base/suggest.js';
import { adopt } from '../evaluate/presets.js';
import { type Destination, readBack, toWritable } from '../output/writable.js';
import { isIndex } from '../tree/file-keys.js';
import {
  type CommandNode,
  type Container,
  type LeafNode,
  type ListNode,
  NONE,
} from '../tree/nodes.js';
import { isRepeated, writtenKeyOf } from '../tree/query.js';
import { hasType, toPlain } from '../values/plain.js';
import { holdsFloats, scalarsOf } from '../values/type.js';
import { listMembers } from '../values/members.js';
import { choicesOf } from '../output/facts.js';
import type { Setting } from './editor.js';

/** Where a change applies. */
interface Place {
  /** As a file spells it. */
  readonly path: readonly string[];
  /** As the program does, for messages. */
  readonly keys: string;
  readonly triggers: readonly (readonly string[])[];
}

export type Step = Place &
  (
    | { readonly kind: 'set'; readonly leaf: LeafNode; readonly setting: Setting }
    | { readonly kind: 'remove' }
    /** The array of tables must have this element. */
    | { readonly kind: 'reach'; readonly index: number }
    /** It must have no more than `length`. */
    | { readonly kind: 'trim'; readonly length: number }
  );

/** A value as a user typed it, for the option's own type to read. */
export class Typed {
  constructor(readonly texts: readonly string[]) {}
}

const isAbsent = (value: unknown): value is null | undefined =>
  value === undefined || value === null;

function below(place: Place, name: string, key = name): Place {
  return {
    ...place,
    path: [...place.path, name],
    keys: place.keys === '' ? key : `${place.keys}.${key}`,
  };
}

/** Checks changes against the tree, and turns them into steps on a file. */
export class Planner {
  readonly steps: Step[] = [];

  constructor(
    private readonly surroundings: Destination,
    private readonly report: Report,
  ) {}

  /** With `whole`, what `changes` leaves out is removed. */
  record(
    container: Container,
    changes: unknown,
    place: Place = { path: [], keys: '', triggers: [] },
    whole = false,
  ): void {
    if (!isDictionary(changes)) return this.fail('conversion', place, 'needs an object of changes');
    const nodes = [
      ...container.children,
      ...(container.kind === 'command' ? container.commands : []),
    ];
    const cleared = whole
      ? container.children
          .filter((node) => !Object.hasOwn(changes, node.key))
          .map(({ key }) => [key, undefined] as const)
      : [];
    for (const [key, value] of [...cleared, ...Object.entries(changes)]) {
      const named = (
        spelling: (node: (typeof nodes)[number]) => string,
      ): (typeof nodes)[number] | undefined => {
        const fits = nodes.filter((node) => spelling(node) === key);
        // An option and a command may share a key.
        return (
          (isDictionary(value) ? fits.at(-1) : fits[0]) ??
          nodes.findLast((node) => key.startsWith(`${spelling(node)}.`))
        );
      };
      const byKey = named((node) => node.key);
      const node = byKey ?? named(({ name }) => name);
      if (!node) {
        this.fail(
          'extras',
          below(place, key),
          `is no setting${didYouMean(
            closest(
              key.split('.')[0]!,
              nodes.map((other) => other.key),
            ),
          )}`,
        );
        continue;
      }
      const spelled = byKey ? node.key : node.name;
      const change = spelled === key ? value : { [key.slice(spelled.length + 1)]: value };
      const at = below(place, node.name, node.key);
      if (node.kind === 'leaf') this.leaf(node, change, at, spelled !== key, whole);
      else if (node.kind === 'list') this.list(node, change, at);
      else if (node.kind === 'command') this.command(node, change, at);
      else this.record(node, change ?? {}, at, whole || isAbsent(change));
    }
  }

  private fail(code: IssueCode, { keys }: Place, message: string): void {
    this.report.fail({ code, message: `${keys || 'the changes'} ${message}`, path: keys });
  }

  private command(command: CommandNode, change: unknown, place: Place): void {
    if (isAbsent(change)) return void this.steps.push({ ...place, kind: 'remove' });
    const inner = command.grammar.configurable
      ? { ...place, triggers: [...place.triggers, place.path] }
      : place;
    if (!isRepeated(command) || !isDictionary(change)) return this.record(command, change, inner);
    const [indexed, shared] = [true, false].map((wanted) =>
      Object.fromEntries(
        Object.entries(change).filter(([key]) => isIndex(key.split('.')[0]) === wanted),
      ),
    );
    this.record(command, shared, {
      ...place,
      triggers: [...place.triggers, [...place.path, 'never used']],
    });
    this.elements(command, indexed!, place);
  }

  private list(list: ListNode, change: unknown, place: Place): void {
    if (isAbsent(change)) return void this.steps.push({ ...place, kind: 'remove' });
    if (!list.configurable)
      return this.fail('notConfigurable', place, 'cannot be set in a config file');
    if (isDictionary(change)) return this.elements(list, change, place);
    if (!isArray(change)) return this.fail('conversion', place, 'needs an array of objects');
    this.steps.push({ ...place, kind: 'trim', length: change.length });
    for (const [index, element] of change.entries()) {
      this.steps.push({ ...place, kind: 'reach', index });
      this.record(list, element, below(place, String(index)), true);
    }
  }

  private elements(holder: ListNode | CommandNode, changes: Dictionary, place: Place): void {
    const removals: Step[] = [];
    for (const [key, value] of Object.entries(changes)) {
      const [index = ''] = key.split('.', 1);
      const at = below(place, index);
      if (!isIndex(index))
        this.fail('extras', at, `is no setting: put an index after ${place.keys}`);
      else if (key === index && isAbsent(value)) removals.push({ ...at, kind: 'remove' });
      else {
        if (!isAbsent(value)) this.steps.push({ ...place, kind: 'reach', index: Number(index) });
        this.record(holder, key === index ? value : { [key.slice(index.length + 1)]: value }, at);
      }
    }
    // From the end, since a removal renumbers what follows it.
    this.steps.push(...removals.sort((a, b) => Number(b.path.at(-1)) - Number(a.path.at(-1))));
  }

  private leaf(
    leaf: LeafNode,
    change: unknown,
    place: Place,
    isDotted: boolean,
    whole: boolean,
  ): void {
    const { type } = leaf;
    if (isAbsent(change)) return void this.steps.push({ ...place, kind: 'remove' });
    if (!leaf.configurable || leaf.settings.retired)
      return this.fail('notConfigurable', place, 'cannot be set in a config file');
    if (type.shape !== 'map' && isDotted)
      return this.fail('extras', place, 'has no settings inside it');
    if (type.shape !== 'map' || !isDictionary(change) || whole)
      return this.set(leaf, place, this.plainOf(leaf, change, place), writtenKeyOf(leaf));
    // One key at a time, so the count of them all says nothing.
    const single = { ...leaf, expected: { min: 0, max: Infinity } };
    for (const [key, value] of Object.entries(change)) {
      const at = below(place, key);
      if (isAbsent(value)) this.steps.push({ ...at, kind: 'remove' });
      else {
        const given =
          value instanceof Typed
            ? new Typed([`${key}=${value.texts.join(',')}`])
            : { [key]: value };
        this.set(
          leaf,
          at,
          own(this.plainOf(single, given, place) as Record<string, Plain> | undefined, key),
        );
      }
    }
  }

  private set(leaf: LeafNode, place: Place, value: Plain | undefined, key?: string): void {
    const setting =
      value === undefined
        ? undefined
        : { value, float: holdsFloats(leaf.type), triggers: place.triggers, ...(key && { key }) };
    if (setting) this.steps.push({ ...place, kind: 'set', leaf, setting });
  }

  /** What to write for a value, if its type and validators take it. */
  private plainOf(original: LeafNode, given: unknown, place: Place): Plain | undefined {
    const { surroundings, report } = this;
    const leaf = { ...original, path: place.keys };
    const before = report.errors.length;
    let value = given;
    if (given instanceof Typed) {
      const plain =
        given.texts.length === 1 && leaf.type.shape === 'scalar' ? given.texts[0]! : given.texts;
      value = readBack(leaf, plain, undefined, surroundings, report);
      if (report.errors.length > before) return undefined;
      const isAsTyped =
        leaf.transforms.length > 0 ||
        leaf.names[0]!.negated ||
        scalarsOf(leaf.type).some(({ family }) => family === 'path' || family === 'schema');
      if (isAsTyped && leaf.type.shape !== 'map') return plain;
      if (isAsTyped)
        return Object.fromEntries(
          given.texts.map((text) => [text.split('=', 1)[0], text.slice(text.indexOf('=') + 1)]),
        );
    } else if (!hasType(leaf.type, given)) {
      this.fail('conversion', place, `needs a value of type ${leaf.type.name}${listChoices(leaf)}`);
      return undefined;
    }
    const outcome = {
      value: adopt(leaf.type, value, surroundings),
      stack: NONE,
      winners: NONE,
      base: undefined,
    };
    const { plain = toPlain(leaf.type, value) } = toWritable(leaf, outcome, value, surroundings);
    readBack(leaf, plain, undefined, surroundings, report);
    return report.errors.length > before ? undefined : plain;
  }
}

function listChoices(leaf: LeafNode): string {
  const choices = choicesOf(leaf);
  return choices ? `: one of ${listMembers(choices)}` : '';
}
