import { evaluate } from '../app/conclude.js';
import { fileLayer, sessionFor } from '../app/alone.js';
import { configError } from '../base/errors.js';
import { isMarker } from '../base/item.js';
import { startsWith } from '../base/objects.js';
import { isOmission, type Problem, type Report } from '../report/report.js';
import { plural } from '../base/text.js';
import { decode } from '../formats/encoding.js';
import type { ScannedFormat } from '../formats/formats.js';
import { failure, issuesOf } from '../output/problems.js';
import type { Tree } from '../tree/nodes.js';
import { sameValue } from '../values/plain.js';
import type { Step } from './changes.js';
import { Editor } from './editor.js';
import { encode, missingFrom } from './encode.js';
import type { Replacement } from './replace-file.js';
import { EditedText } from './text.js';

export interface Target {
  readonly tree: Tree;
  readonly name: string;
  readonly cwd: string;
  readonly format: ScannedFormat;
}

function lengthOf(editor: Editor, path: readonly string[]): number {
  const elements = editor.under(path).filter((part) => part.path.length > path.length);
  return elements.reduce(
    (length, part) => Math.max(length, Number(part.path[path.length]) + 1 || 0),
    0,
  );
}

function take(editor: Editor, step: Step, name: string): void {
  const { path, triggers } = step;
  if (step.kind === 'set') return editor.set(path, step.setting);
  if (step.kind === 'remove') return editor.remove(path);
  const length = lengthOf(editor, path);
  if (step.kind === 'trim') {
    for (let index = length - 1; index >= step.length; index--)
      editor.remove([...path, String(index)]);
    if (step.length === 0) editor.set(path, { value: [], triggers });
  } else if (step.index === length) editor.addElement(path, triggers);
  else if (step.index > length) {
    throw configError(
      'count',
      `${step.keys} has ${plural(length, 'element')} in ${name}, so the next index is ${length}`,
    );
  }
}

function problemsOf({ tree, name, cwd, format }: Target, bytes: Uint8Array): Report {
  const session = sessionFor(tree, cwd);
  evaluate(session, [fileLayer(session, () => bytes, name, format)]);
  return session.report;
}

/** Throws the errors of `report` that `matters`. */
function refuse(tree: Tree, report: Report, matters: (problem: Problem) => boolean): void {
  report.keepErrors(matters);
  if (report.errors.length > 0) throw failure(tree, report);
}

/** The values that no step is about, to prove that they stay. */
function bystanders(editor: Editor, steps: readonly Step[]): unknown[] {
  const renumbers = (step: Step): boolean =>
    step.kind === 'remove' && /^\d+$/.test(step.path.at(-1)!);
  const touched = steps.map((step) => (renumbers(step) ? step.path.slice(0, -1) : step.path));
  const values = editor.parts.filter(
    ({ item, path }) => !isMarker(item) && !touched.some((other) => startsWith(path, other)),
  );
  return values.map(({ path, item }) => [path, item.inputs]);
}

/** The file after the steps, or `undefined` if they change nothing. */
export function applySteps(
  target: Target,
  steps: readonly Step[],
  old: Uint8Array = new Uint8Array(),
): Replacement | undefined {
  const { tree, name, format } = target;
  const before = problemsOf(target, old);
  const keyOf = (report: Report, problem: Problem): string =>
    `${problem.code} ${problem.path ?? issuesOf(tree, report, [problem])[0]!.message}`;
  const known = new Set(before.errors.map((problem) => keyOf(before, problem)));
  refuse(tree, before, ({ code }) => code === 'syntax' || code === 'limit' || code === 'file');

  const { text: written, encoding } = decode(old, name);
  const text = new EditedText(written);
  const editor = new Editor(tree, format, text, name, missingFrom(encoding));
  const others = bystanders(editor, steps);
  for (const step of steps) take(editor, step, name);
  if (text.written === written) return undefined;

  const bytes = encode(text.written, encoding);
  // What was wrong before is not this change's fault, and the change may be what mends it.
  const after = problemsOf(target, bytes);
  refuse(tree, after, (problem) => !isOmission(problem) && !known.has(keyOf(after, problem)));
  if (!sameValue(others, bystanders(editor, steps)) || decode(bytes, name).text !== text.written) {
    throw configError(
      'file',
      `cannot edit ${name} without changing its other keys: make this change by hand`,
    );
  }
  return { bytes, holdsSecret: steps.some((step) => step.kind === 'set' && step.leaf.secret) };
}
