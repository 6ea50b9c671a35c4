import type { FormatChoice } from '../base/format.js';
import { editorOf } from '../formats/editing/editors.js';
import { chooseFormat } from '../formats/formats.js';
import { path } from '../host/builtins.js';
import { locateFile } from '../host/paths.js';
import { failure } from '../output/problems.js';
import { Report } from '../report/report.js';
import type { Tree } from '../tree/nodes.js';
import { PROFILE_SECTION } from '../tree/query.js';
import { cannotEdit, open, rewrite, type Target } from './apply.js';
import { Changer, type Known } from './changes.js';
import { encode } from './encode.js';
import { showsThrough } from './layering.js';
import { replaceFile } from './replace-file.js';

interface Options {
  readonly cwd?: string | undefined;
  readonly format?: FormatChoice | undefined;
  /** The changes are for this profile of the file, not for its top level. */
  readonly profile?: string | undefined;
  readonly known?: Known | undefined;
}

/** The file that reading `given` would read, with its format, which must be one that edits. */
export function targetOf(
  tree: Tree,
  given: string,
  options: Options = {},
): Target & { file: string } {
  const cwd = path.resolve(options.cwd ?? '');
  const { name, file } = locateFile(given, { cwd, env: process.env });
  const format = chooseFormat(options.format, name, tree.settings.config);
  if (!editorOf(format)) throw cannotEdit({ name }, ' in place: its format has no edit method');
  return { tree, name, file, cwd, format };
}

/** Makes changes in a file, and gives whether it changed. */
export async function update(
  tree: Tree,
  given: string,
  changes: unknown,
  options: Options,
): Promise<boolean> {
  const target = targetOf(tree, given, options);
  const { name, file, cwd } = target;
  return replaceFile(file, name, tree.limits.bytes, async (bytes) => {
    const old = open(target, bytes);
    const { root } = old.statement;
    const report = new Report();
    const { binaryUnits } = target.format;
    const where = { cwd, env: process.env, file: name, binaryUnits };
    const changer = new Changer(tree, where, report, options.known);
    const top =
      options.profile === undefined ? root : root.touch(PROFILE_SECTION).touch(options.profile);
    changer.change(top, changes, old.resolved);
    if (report.errors.length > 0) throw failure(tree, report);
    const edited = await rewrite(target, old);
    for (const [list, length] of options.profile === undefined ? changer.wholeLists : [])
      if (showsThrough((edited ?? old).resolved, list, length, name))
        throw cannotEdit(target, `, as its format can change ${list} only by index`);
    return (
      edited && { bytes: encode(edited.text, edited.encoding), holdsSecret: changer.writesSecret }
    );
  });
}
