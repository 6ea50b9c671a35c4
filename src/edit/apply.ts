import { Budget, maxEntries, quarterOf, WEIGHT } from '../base/budget.js';
import { fileLayer, sessionFor } from '../app/alone.js';
import { resolve } from '../app/resolve.js';
import type { Session } from '../app/session.js';
import type { Splice } from '../base/change.js';
import { ConfigError, configError, messageOf } from '../base/errors.js';
import type { Format } from '../base/format.js';
import type { Limits } from '../base/read-context.js';
import { MASK } from '../base/text.js';
import type { Layer } from '../data/data.js';
import type { Resolved } from '../evaluate/resolved.js';
import { editorOf } from '../formats/editing/editors.js';
import { applySplices, editableText } from '../formats/editing/splices.js';
import { decode } from '../formats/encoding.js';
import type { Encoding } from '../formats/other-encodings.js';
import { failure } from '../output/problems.js';
import { type AnyProblem, isOmission, type Problem, type Report } from '../report/report.js';
import { isLenient, readLeniently } from '../sources/lenient.js';
import { describeOptions } from '../tree/describe.js';
import { isIndex } from '../tree/file-keys.js';
import type { Tree } from '../tree/nodes.js';
import { namesSecret } from '../tree/secret-names.js';
import { changesOf } from './batch.js';
import { agrees } from './compare.js';
import { canEncode, encode } from './encode.js';
import { noteExpansions, spellsOutVariable } from './expanded.js';
import { elementComments } from './reordering.js';
import { Statement } from './statement.js';
import { escaping, unexpanded } from './unexpanded.js';
import { brokenRule } from './validity.js';

export interface Target {
  readonly tree: Tree;
  readonly name: string;
  readonly cwd: string;
  readonly format: Format;
}

/** One version of a file, as the app reads it by itself. */
export interface Version {
  readonly text: string;
  readonly encoding: Encoding;
  readonly statement: Statement;
  readonly report: Report;
  readonly resolved: Resolved;
}

/** `reason` follows the name of the file. */
export function cannotEdit({ name }: { readonly name: string }, reason: string): ConfigError {
  return configError('file', `cannot edit ${name}${reason}`);
}

const isUnreadable = ({ code }: Problem): boolean =>
  code === 'syntax' || code === 'limit' || code === 'file';

/** An edit holds a file four times over: as it was, as an outline, as it is meant and as it is read back. */
function editLimits(limits: Limits): Limits {
  return { ...limits, entries: quarterOf(limits) };
}

/** The layer with the files that it includes, as far as they can be read: checks see those too. */
function withIncluded(session: Session, written: Layer, layer: Layer): Layer {
  if (session.tree.settings.config?.include === undefined) return layer;
  const { length } = session.report.errors;
  const { included = [] } = session.complete({ ...written });
  session.report.errors.length = length;
  return { ...layer, included };
}

export function read(
  { tree, name, cwd, format }: Target,
  text: string,
  encoding: Encoding,
): Version {
  // An edit must see a null, which sets nothing but takes the place of a key.
  const session = sessionFor({ ...tree, limits: editLimits(tree.limits), takesNull: true }, cwd);
  const isNew = text.trim() === '';
  const contents = (): Uint8Array =>
    encode(editableText(text), encoding === 'windows-1252' ? encoding : 'utf-8');
  const written = fileLayer(
    session,
    contents,
    name,
    isNew ? { ...format, read: () => [] } : format,
  );
  const layer: Layer = tree.settings.config?.expand ? unexpanded(written) : written;
  if (layer !== written) noteExpansions(session, written, layer);
  const resolved = resolve(session, [withIncluded(session, written, layer)]);
  // What is wrong with another file does not keep this one from being edited.
  session.report.keepErrors(
    (problem) => !isUnreadable(problem) || !problem.data || problem.data.item.origin.name === name,
  );
  return {
    text,
    encoding,
    statement: new Statement(tree, layer),
    report: session.report,
    resolved,
  };
}

/** Throws if the file cannot be read. A missing or empty one starts as its format writes nothing. */
export function open(target: Target, bytes: Uint8Array = new Uint8Array()): Version {
  const { tree, name, format } = target;
  const budget = new Budget(maxEntries(editLimits(tree.limits)));
  budget.require(bytes.length * WEIGHT.character, { source: 'file', name });
  const { text, encoding } = decode(bytes, name);
  if (format.utf8Only && encoding !== 'utf-8')
    throw configError('syntax', `${name} is not UTF-8, which its format must be: save it as UTF-8`);
  const isBlankJson =
    text.trim() === '' && (format as { syntax?: { family: string } }).syntax?.family === 'json';
  const version = read(target, isBlankJson ? `${text}{}\n` : text, encoding);
  if (!version.report.errors.some(isUnreadable)) return version;
  version.report.keepErrors(isUnreadable);
  throw failure(tree, version.report);
}

/** The format that a parse reads the text in, which for a file with no named one may be another. */
function formatOf({ tree, name, format }: Target, text: string): Format {
  if (!isLenient(format) || !format.isGuess) return format;
  const app = { options: describeOptions(tree), formats: tree.settings.config?.formats };
  return readLeniently(format, text, name, { limits: tree.limits }, app).format;
}

/** An editor names what it cannot write, and does not know that keys inside a secret are secret. */
function withoutSecretKeys({ tree, name }: Target, error: ConfigError): ConfigError {
  const { message, issues } = error;
  const end = message.lastIndexOf(` in ${name}: `);
  const keys = /^cannot write ([^]*)/.exec(message.slice(0, end))?.[1]!.split('.') ?? [];
  const at = keys.slice(0, -1).findIndex((key) => namesSecret(tree, key, false));
  if (at < 0) return error;
  const path = [...keys.slice(0, at + 1), MASK].join('.');
  return configError(issues[0]!.code, `cannot write ${path}${message.slice(end)}`);
}

export async function splicesFor(
  target: Target,
  { text, encoding, statement }: Version,
): Promise<readonly Splice[]> {
  const { tree, name } = target;
  const format = formatOf(target, text);
  const { items } = statement.layer;
  const context = {
    name,
    items,
    limits: tree.limits,
    takesNull: true,
    canEncode: canEncode(encoding),
  };
  const editor = editorOf(format)!;
  const edit = tree.settings.config?.expand ? escaping(editor, format) : editor;
  try {
    const changes = changesOf(statement, name);
    return changes.length === 0 ? [] : await edit(editableText(text), changes, context);
  } catch (error) {
    if (error instanceof ConfigError) throw withoutSecretKeys(target, error);
    // A message of another program's may quote a value.
    throw cannotEdit(
      target,
      `: ${tree.hasSecrets ? 'its format refuses the change' : messageOf(error)}`,
    );
  }
}

/** The warning that an index stands where a default or an included file has an array. */
const hidesArray = ({ code, data }: AnyProblem): boolean =>
  code === 'ambiguous' && data?.kind === 'table' && isIndex(data.members[0]?.key);

/** What was wrong before is not this change's fault, and the change may be what mends it. */
function refuseNewProblems(tree: Tree, before: Report, after: Report): void {
  // Removing an element renumbers those after it.
  const kindOf = ({ code, path = '' }: Problem): string =>
    `${code} ${path.replace(/\.\d+(?=\.|$)/g, '')}`;
  const known = new Map<string, number>();
  for (const kind of before.errors.map(kindOf)) known.set(kind, (known.get(kind) ?? 0) + 1);
  after.keepErrors((problem) => {
    const left = known.get(kindOf(problem)) ?? 0;
    known.set(kindOf(problem), left - 1);
    return left <= 0 && !isOmission(problem);
  });
  const hidden = after.warnings.filter(hidesArray);
  if (hidden.length > before.warnings.filter(hidesArray).length)
    after.errors.push({ ...hidden.at(-1)!, code: 'conversion' });
  if (after.errors.length > 0) throw failure(tree, after);
}

/** The file with `text`, if that says what the slots of `old` say. */
export function readBack(target: Target, old: Version, text: string): Version | undefined {
  const version = read(target, text, old.encoding);
  const excess = version.report.errors.find(({ code }) => code === 'limit');
  if (excess) throw failure(target.tree, Object.assign(version.report, { errors: [excess] }));
  const isSound =
    !version.report.errors.some(({ code }) => code === 'syntax') &&
    decode(encode(text, old.encoding), target.name).text === text &&
    agrees(old.statement.root, version.statement.root);
  if (!isSound) return undefined;
  const rule = brokenRule(formatOf(target, old.text), old.text, text);
  if (rule === undefined) return version;
  throw cannotEdit(target, `, as it would then ${rule}: migrate first, or edit by hand`);
}

/** The file as it says what the slots of `old` now say, or `undefined` if it does so already. */
export async function rewrite(target: Target, old: Version): Promise<Version | undefined> {
  const text = applySplices(old.text, await splicesFor(target, old));
  const version = readBack(target, old, text);
  if (!version) {
    throw cannotEdit(target, ' so that it means this change and no other: edit by hand');
  }
  if (spellsOutVariable(old.statement.layer, version.statement.layer))
    throw cannotEdit(
      target,
      ", as a variable's value would replace its name: change each element by its index",
    );
  refuseNewProblems(target.tree, old.report, version.report);
  if (text === old.text) return undefined;
  const comments = elementComments(old, version);
  return (comments.length > 0 && readBack(target, old, applySplices(text, comments))) || version;
}
