import { treeOf } from '../app/internals.js';
import { DefinitionError } from '../base/errors.js';
import { own } from '../base/objects.js';
import type { App } from '../definition/app.js';
import { bashScript } from './bash.js';
import { fishScript } from './fish.js';
import { buildModel } from './model.js';
import { zshScript } from './zsh.js';

export type Shell = 'bash' | 'zsh' | 'fish';

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

/** A script that completes the app's commands, options, choices and paths without running it. */
export function completionScript(app: Pick<App, 'name' | 'help'>, shell: Shell): string {
  const script = own(SCRIPTS, shell);
  if (!script)
    throw new DefinitionError(`there is no completion for ${shell}: use bash, zsh or fish`);
  return script(buildModel(treeOf(app)));
}
