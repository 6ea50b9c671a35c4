import { DefinitionError } from '../base/errors.js';
import type { Format, FormatChoice } from '../base/format.js';
import { type Dialect, type Family, type Syntax, type TomlDialect, toSyntax } from './dialect.js';
import { npmIni } from './npm-ini.js';
import { readItems } from './read.js';
import { writeJson } from './write-json.js';
import { writeText } from './write.js';

/** A format that the scanner reads. */
export interface ScannedFormat extends Format {
  readonly syntax: Syntax;
  readonly dialect: TomlDialect;
}

function scanned(family: Family, dialect: TomlDialect): ScannedFormat {
  const syntax = toSyntax(family, dialect);
  return {
    syntax,
    dialect,
    utf8Only: dialect.strict,
    read: (text, name, context) => readItems(syntax, dialect, text, name, context),
    write: (document) =>
      family === 'json' ? writeJson(document) : writeText(document, syntax, dialect),
  };
}

/** TOML 1.0 and 1.1; unless `strict`, also bare words, bare lists and `;` comments. */
export function toml(dialect: TomlDialect = {}): Format {
  return scanned('toml', { ...dialect });
}

export function ini(dialect: Dialect = {}): Format {
  return scanned('ini', { ...dialect });
}

export function json(): Format {
  return scanned('json', { valueSeparator: ':' });
}

const BY_NAME = { toml, ini, json };
const standard = new Map<string, Format>();

export function isFormatName(name: string): name is keyof typeof BY_NAME {
  return Object.hasOwn(BY_NAME, name);
}

/** The format that was asked for, else the one for the file's extension, else TOML. */
export function chooseFormat(choice: FormatChoice | undefined, fileName = ''): Format {
  if (typeof choice === 'object') return choice;
  const name = choice ?? /\.(ini|json|npmrc)$/i.exec(fileName)?.[1]?.toLowerCase() ?? 'toml';
  if (name === 'npmrc') return npmIni();
  if (!isFormatName(name))
    throw new DefinitionError(`there is no format ${name}: use toml, ini or json`);
  if (!standard.has(name)) standard.set(name, BY_NAME[name]());
  return standard.get(name)!;
}
