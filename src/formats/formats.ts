import { DefinitionError } from '../base/errors.js';
import type { Format, FormatChoice } from '../base/format.js';
import { type AppFormats, namesOf, ownFormats } from '../base/format-names.js';
import { type Dialect, type Family, type Syntax, type TomlDialect, toSyntax } from './dialect.js';
import { npmIni } from './npm-ini.js';
import { readItems } from './read.js';
import { writeJson } from './write-json.js';
import { writeText } from './write.js';

/** A format that the scanner reads. */
export interface ScannedFormat extends Format {
  readonly syntax: Syntax;
  readonly dialect: TomlDialect;
  /** Nobody named it, so a file that is plainly in another format is read as that. */
  readonly isGuess?: boolean;
}

function scanned(family: Family, dialect: TomlDialect): ScannedFormat {
  const syntax = toSyntax(family, dialect);
  return {
    syntax,
    dialect,
    extensions: [`.${family}`],
    utf8Only: dialect.strict,
    read: (text, name, context) => readItems(syntax, dialect, text, name, context),
    write: (document) =>
      family === 'json' ? writeJson(document, dialect) : writeText(document, syntax, dialect),
  };
}

/** TOML 1.0 and 1.1; unless `strict`, also bare words, bare lists and `;` comments. */
export function toml(dialect: TomlDialect = {}): Format {
  return scanned('toml', { ...dialect });
}

export function ini(dialect: Dialect = {}): Format {
  return scanned('ini', { ...dialect });
}

/** JSON, with comments and trailing commas. `section` reads one key of a larger file: `'tool.serve'`. */
export function json({ section }: Pick<Dialect, 'section'> = {}): Format {
  return scanned('json', { valueSeparator: ':', ...(section !== undefined && { section }) });
}

const BY_NAME = { toml, ini, json };
const standard = new Map<string, Format>();

function standardFormat(name: string): Format {
  if (!Object.hasOwn(BY_NAME, name))
    throw new DefinitionError(`there is no format ${name}: use toml, ini or json`);
  if (!standard.has(name)) standard.set(name, BY_NAME[name as keyof typeof BY_NAME]());
  return standard.get(name)!;
}

function guess(name: string): ScannedFormat {
  return { ...(standardFormat(name) as ScannedFormat), isGuess: true };
}

/** The one with the longest of the extensions that fit; of equals, the first. */
function byExtension(formats: readonly Format[] = [], fileName: string): Format | undefined {
  const name = fileName.toLowerCase();
  let best: Format | undefined;
  let longest = 0;
  for (const format of formats) {
    for (const extension of format.extensions ?? []) {
      if (extension.length > longest && name.endsWith(extension.toLowerCase()))
        [best, longest] = [format, extension.length];
    }
  }
  return best;
}

/** The format of a file, unless neither the caller, the app nor the file's name tells one. */
export function statedFormat(
  choice: FormatChoice | undefined,
  fileName = '',
  app: AppFormats = {},
): Format | undefined {
  const chosen = choice ?? byExtension(app.formats, fileName) ?? app.format;
  if (typeof chosen === 'object') return chosen;
  const lower = fileName.toLowerCase();
  const name = chosen ?? ['toml', 'ini', 'json', 'npmrc'].find((end) => lower.endsWith(`.${end}`));
  if (name === 'npmrc') return npmIni();
  return name === undefined ? undefined : chosen ? standardFormat(name) : guess(name);
}

/**
 * The format that was asked for, else the one of `config.formats` for the file's extension, else
 * `config.format`, else the built-in one for the extension, else TOML.
 */
export function chooseFormat(
  choice: FormatChoice | undefined,
  fileName?: string,
  app?: AppFormats,
): Format {
  return statedFormat(choice, fileName, app) ?? guess('toml');
}

/** The format that a user asks for by name. */
export function formatNamed(name: string, app: AppFormats = {}): Format | undefined {
  if (Object.hasOwn(BY_NAME, name))
    return byExtension(app.formats, `.${name}`) ?? standardFormat(name);
  return ownFormats(app).find((format) => namesOf(format).includes(name));
}
