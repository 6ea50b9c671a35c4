import { configError, DefinitionError, isRefusal, type Issue, messageOf } from '../base/errors.js';
import { type ConfigItem, inputTexts } from '../base/item.js';
import { Priority, type Source, type SourceContext } from '../base/source.js';
import { listOf, plural, printable, quote } from '../base/text.js';
import type { ConfigSettings } from '../definition/app.js';
import { chooseFormat } from '../formats/formats.js';
import { statOf } from '../host/files.js';
import { locateFile } from '../host/paths.js';
import type { Tree } from '../tree/nodes.js';
import { flagsOf } from '../tree/query.js';
import { redact } from '../tree/secret-names.js';
import { ruleContext } from '../values/elements.js';
import { string } from '../values/scalars.js';
import { isActive } from '../values/validator.js';
import { discoverFiles } from './discovery.js';
import { eachFileOnce, listedFiles } from './listed-files.js';
import { lookForFile, readContents } from './text.js';

export const STDIN_NAME = '<stdin>';

export type ReadStdin = () => Uint8Array | undefined;

const nameIn = ({ inputs }: ConfigItem): string => inputTexts(inputs)[0] ?? '';

/** The files that survive `config.max`. */
function limitFiles(
  tree: Tree,
  named: readonly ConfigItem[],
  context: SourceContext,
): ConfigItem[] {
  const { max, repeat = 'last' } = tree.settings.config!;
  const kept = [...named];
  if (typeof max !== 'number' || named.length <= max || repeat === 'all') return kept;
  const { origin } = named[0]!;
  const rule = `${origin.name} takes at most ${plural(max, 'file')}`;
  if (repeat === 'error') {
    context.report({ code: 'count', message: `${rule}, not ${named.length}`, origin });
    return [];
  }
  const dropped = repeat === 'first' ? kept.splice(max) : kept.splice(0, named.length - max);
  const names = dropped.map((item) => redact(tree, nameIn(item)));
  context.warn({ code: 'count', message: `${rule}; not read: ${listOf(names, 'and')}`, origin });
  return kept;
}

/** A file's name after `config.transform`, or why that refuses it. */
function transformed(tree: Tree, name: string, cwd: string): string | { refusal: string } {
  const rules = name === '-' ? [] : (tree.configOption?.transforms ?? []).filter(isActive);
  try {
    return rules.reduce((text, rule) => rule.transform(text, ruleContext(string, cwd)), name);
  } catch (error) {
    if (error instanceof DefinitionError) throw error;
    const refusal = isRefusal(error) ? error.message : `is not valid: ${messageOf(error)}`;
    return { refusal: redact(tree, refusal) };
  }
}

/** A name that the app gives is looked for even if `config.transform` refuses it. */
function ownName(tree: Tree, given: string, { cwd }: SourceContext): string {
  const name = transformed(tree, given, cwd);
  return typeof name === 'string' ? name : given;
}

function defaultFiles(tree: Tree, config: ConfigSettings, context: SourceContext): string[] {
  const { discover, default: usual } = config;
  if (discover) {
    const settings = discover === true ? {} : discover;
    return discoverFiles(tree.name, usual ?? `${tree.name}.toml`, settings, context);
  }
  return usual === undefined ? [] : [ownName(tree, usual, context)];
}

/** The items of a config file; `undefined` if there is no such file. */
function readFile(
  tree: Tree,
  given: string,
  context: SourceContext,
  readStdin: ReadStdin,
): ConfigItem[] | undefined {
  const isStdin = given === '-';
  const { name, bytes } = isStdin
    ? { name: STDIN_NAME, bytes: readStdin() }
    : lookForFile(given, context);
  const format = chooseFormat(undefined, name, tree.settings.config);
  return bytes && readContents(bytes, name, isStdin ? 'stream' : 'file', format, context);
}

function readNamed(
  tree: Tree,
  item: ConfigItem,
  context: SourceContext,
  readStdin: ReadStdin,
): ConfigItem[] {
  const { label, origin, failure } = item;
  if (failure) throw configError(failure.code, `${label}: ${failure.message}`, origin);
  const given = nameIn(item);
  const refuse = (message: string): never => {
    throw configError('file', message, origin);
  };
  if (item.sensitive) refuse(`${label}: a secret cannot be part of a file's name`);
  // Such a name is never repeated, as it may hold secrets.
  const isContents = (): boolean =>
    /^\s*\{.*:|\n|\s=\s/.test(given.slice(0, 200)) || redact(tree, given) !== given;
  if (!statOf(locateFile(given, context).file) && isContents())
    refuse(`${label} holds settings, not the name of a file: put them in a file, and name that`);
  const name = transformed(tree, given, context.cwd);
  if (typeof name !== 'string') return refuse(`${label}: ${quote(given)} ${name.refusal}`);
  if (name === '') refuse(`${label} is empty: name a file`);
  return (
    readFile(tree, name, context, readStdin) ??
    refuse(`cannot read ${name}: there is no such file; check ${label}`)
  );
}

/** A source for each default file, each of `config.files`, and each that `named` lists in place of the default. */
export function configFileSources(
  tree: Tree,
  named: readonly ConfigItem[],
  context: SourceContext,
  readStdin: ReadStdin,
  fillName: (name: string) => string | undefined,
): Source[] {
  const { config } = tree.settings;
  if (!config) return [];
  const { priority = Priority.file } = config;
  const optional = (name: string): Source => ({
    name,
    priority,
    read: (own) => readFile(tree, name, own, readStdin) ?? [],
  });
  const usual = named.length === 0 ? defaultFiles(tree, config, context).map(optional) : [];
  const given = (named.length > 0 ? limitFiles(tree, named, context) : [])
    .filter(({ refused }) => !refused)
    .map((item): Source => ({
      name: nameIn(item),
      priority,
      read: (own) => readNamed(tree, item, own, readStdin),
    }));
  if (!config.files) return [...usual, ...given];
  const nameOf = (entry: string): string | undefined => {
    const name = fillName(entry);
    return name && ownName(tree, name === '-' ? './-' : name, context);
  };
  const listed = listedFiles(config.files, nameOf, context).map(optional);
  return eachFileOnce([...usual, ...listed, ...given], context);
}

/** The issue for `config.required`. `defaults` are the files that were looked for. */
export function missingConfig(tree: Tree, defaults: readonly Source[]): Issue {
  const cures = [
    ...defaults.slice(-1).map(({ name }) => `create ${tree.settings.config!.default ?? name}`),
    ...flagsOf(tree.configOption!)
      .slice(0, 1)
      .map(({ flag }) => `name one with ${flag}`),
  ];
  return { code: 'file', message: printable(`a config file is required: ${listOf(cures)}`) };
}
