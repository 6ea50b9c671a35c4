import type { Format } from '../base/format.js';
import { Priority } from '../base/source.js';
import type { Layer } from '../data/data.js';
import { readContents } from '../sources/text.js';
import type { Tree } from '../tree/nodes.js';
import { Session } from './session.js';

/** A parse of one file, without arguments, variables, other files or callbacks. */
export function sessionFor(tree: Tree, cwd: string): Session {
  return new Session(tree, { argv: [], cwd }, { silent: true });
}

export function fileLayer(
  session: Session,
  contents: () => Uint8Array,
  name: string,
  format: Format,
): Layer {
  return session.read({
    name,
    priority: Priority.file,
    read: (context) => readContents(contents(), name, 'file', format, context),
  }) as Layer;
}

/** `${NAME}` may be in a .env file, whose own problems are not those of the one file. */
export function learnVariables(session: Session): void {
  const { errors, warnings } = session.report;
  Object.assign(session.report, { errors: [], warnings: [] });
  session.readVariables();
  Object.assign(session.report, { errors, warnings });
}
