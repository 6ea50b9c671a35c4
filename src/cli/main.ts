import { readFileSync, writeFileSync } from 'node:fs';
import { exitWith } from '../app/exit.js';
import { treeOf } from '../app/internals.js';
import { configError, DefinitionError } from '../base/errors.js';
import { completionScript } from '../completion/index.js';
import { chooseFormat } from '../formats/formats.js';
import { errorCode } from '../host/builtins.js';
import { fileFailure } from '../host/files.js';
import { print, STDOUT } from '../host/terminal.js';
import {
  type App,
  command,
  defineApp,
  existingFile,
  flag,
  option,
  positional,
  t,
} from '../index.js';
import { envExample, jsonSchema, markdownReference } from '../schema/index.js';
import { check } from './check.js';
import { convertFile } from './convert.js';
import { formatArgument } from './file.js';
import { diff } from './diff.js';
import { explain, get } from './inspect.js';
import { loadApp } from './load.js';
import { migrateFiles } from './migrate.js';
import { set } from './set.js';

const FORMAT = {
  placeholder: 'format',
  description: 'toml, ini, json, or the extension of another format of the app',
};
const key = positional(t.string, {
  required: true,
  description: 'The setting, such as db.poolSize',
});
const json = flag({ description: 'Print JSON' });
const secrets = flag({ description: 'Include the values of secret options' });
const inspection = {
  file: option(t.list(t.string), {
    alias: '-f',
    greedy: false,
    placeholder: 'file',
    description: 'A config file to read instead of the default',
  }),
  args: option(t.string, { placeholder: 'line', description: 'A command line to give the app' }),
  json,
  secrets,
};

const { version } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
) as { version: string };

const cli = defineApp({
  name: 'optlayer',
  version,
  description: "Checks, explains and edits an app's settings.",
  fallthrough: true,
  // The app is not loaded yet, so any stray word may be one of its secrets.
  failureMessage: ({ message }) =>
    message.replace(/^(unexpected argument|unknown command) ".*"/gm, '$1'),
  requireCommands: 1,
  options: {
    app: option(t.path, {
      alias: '-a',
      env: 'OPTLAYER_APP',
      required: true,
      check: existingFile,
      placeholder: 'module',
      description: 'The module that exports the app',
    }),
  },
  commands: {
    check: command({
      description: 'Check config files, each by itself',
      options: {
        files: positional(t.list(t.string), {
          required: true,
          description: 'Files, or - for standard input',
        }),
        complete: flag({ description: 'Each file must also set all that is required' }),
        json,
      },
    }),
    init: command({
      description: 'Write an annotated starter file',
      options: {
        file: positional(t.string, { description: 'The file to create; by default it is printed' }),
        format: option(t.string, FORMAT),
        schema: option(t.string, {
          placeholder: 'address',
          description: 'A JSON Schema for editors to use',
        }),
        force: flag({ description: 'Replace an existing file' }),
      },
    }),
    explain: command({
      description: 'Show every value and where it came from',
      options: inspection,
    }),
    get: command({
      description: 'Print one value; the exit code is 1 if it is unset',
      options: { key, ...inspection },
    }),
    set: command({
      description: 'Change one key of a file, and leave the rest as it is',
      // An unknown option may be a secret that starts with a dash, which no message is to repeat.
      extras: 'capture',
      options: {
        key,
        value: positional(t.list(t.string), {
          excludes: 'unset',
          description: 'The value, or the elements of a list',
        }),
        file: option(t.string, {
          alias: '-f',
          placeholder: 'file',
          description: 'By default the file that the value is read from',
        }),
        unset: flag({ description: 'Remove the key' }),
      },
    }),
    migrate: command({
      description: 'Move former keys to their present places, with their comments',
      options: {
        files: positional(t.list(t.string), { required: true }),
        check: flag({ description: 'Change nothing, and exit with 1 if a key would move' }),
      },
    }),
    convert: command({
      description: 'Print a config file in another format, without its comments',
      options: {
        file: positional(t.string, { required: true }),
        to: option(t.string, { ...FORMAT, required: true }),
        secrets,
      },
    }),
    diff: command({
      description:
        'Print the settings that differ between two files; the exit code is 1 if some do',
      options: {
        from: positional(t.string, { required: true }),
        to: positional(t.string, { required: true }),
        json,
        secrets,
      },
    }),
    schema: command({ description: 'Print a JSON Schema of the config file' }),
    docs: command({
      description: 'Print a Markdown reference of the settings',
      options: { env: flag({ description: 'Print a .env.example instead' }) },
    }),
    completion: command({
      description: 'Print a completion script for the app',
      options: { shell: positional(t.choice(['bash', 'zsh', 'fish']), { required: true }) },
    }),
  },
});

type Use = NonNullable<ReturnType<typeof cli.parse>['command']>;
type ValuesOf<Name> = Extract<Use, { name: Name }>['values'];

function init(app: App, { file, format, schema, force }: ValuesOf<'init'>): void {
  const tree = treeOf(app);
  const { config } = tree.settings;
  const named = format === undefined ? undefined : formatArgument(tree, '--format', format);
  const chosen = file === undefined ? named : chooseFormat(named, file, config);
  const text = app.configToStr({ descriptions: true, ...(chosen && { format: chosen }), schema });
  if (file === undefined) return print(STDOUT, text);
  try {
    writeFileSync(file, text, { flag: force ? 'w' : 'wx' });
  } catch (error) {
    throw errorCode(error) === 'EEXIST'
      ? configError('file', `${file} exists: add --force to replace it`)
      : fileFailure('write', file, error);
  }
}

/** Gives text to print, or an exit code. */
async function perform(app: App, use: Use): Promise<string | number | void> {
  const tree = treeOf(app);
  switch (use.name) {
    case 'check':
      return check(tree, use.values.files, use.values);
    case 'init':
      return init(app, use.values);
    case 'explain':
      return explain(tree, use.values);
    case 'get':
      return get(tree, use.values.key, use.values);
    case 'set':
      return set(tree, use.values);
    case 'migrate':
      return migrateFiles(tree, use.values.files, use.values.check);
    case 'convert':
      return convertFile(
        tree,
        use.values.file,
        formatArgument(tree, '--to', use.values.to),
        use.values.secrets,
      );
    case 'diff':
      return diff(tree, [use.values.from, use.values.to], use.values);
    case 'schema':
      return JSON.stringify(jsonSchema(app), undefined, 2);
    case 'docs':
      return use.values.env ? envExample(app) : markdownReference(app);
    case 'completion':
      return completionScript(app, use.values.shell);
  }
}

async function main(): Promise<void> {
  const { values, command: use, remaining } = cli.parseOrExit();
  try {
    if (remaining.some((argument) => argument !== '--'))
      throw configError(
        'extras',
        'set has no such option: put -- before a value that starts with -',
      );
    const result = await perform(await loadApp(values.app), use!);
    if (typeof result === 'string') print(STDOUT, result);
    // The app's module may have left something running.
    process.exit(typeof result === 'number' ? result : 0);
  } catch (error) {
    exitWith(
      treeOf(cli),
      error instanceof DefinitionError ? configError('file', error.message) : error,
    );
  }
}

void main();
