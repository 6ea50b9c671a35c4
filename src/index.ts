export { defineApp } from './app/define.js';
export { ConfigError, DefinitionError, ValidationError } from './base/errors.js';
export { Priority } from './base/source.js';
export { command } from './definition/command.js';
export { count, flag, option, positional } from './definition/option.js';
export { section, sectionList, sectionMap } from './definition/section.js';
export { variant } from './definition/variant.js';
export { ini, json, toml } from './formats/formats.js';
export { npmIni } from './formats/npm-ini.js';
export { fileSource, objectSource, textSource } from './sources/plug-ins.js';
export { secretsSource } from './sources/secret-files.js';
export { and, not, or } from './values/combinators.js';
export { checkedTransformer, isMember, transformer } from './values/member-validators.js';
export {
  executable,
  existingDirectory,
  existingFile,
  existingPath,
  fileOnDefaultPath,
  nonexistentPath,
  readable,
  writable,
} from './values/path-validators.js';
export { t } from './values/t.js';
export { validator } from './values/validator.js';
export {
  bounded,
  escapedString,
  ipv4,
  nonNegative,
  numeric,
  positive,
  range,
} from './values/value-validators.js';

export type { Issue, IssueCode, Warning } from './base/errors.js';
export type { Format } from './base/format.js';
export type { Limits, ReadContext } from './base/read-context.js';
export type { ConfigDocument, ConfigEntry, ConfigTable, Plain } from './base/document.js';
export type { ConfigItem, Input, Origin } from './base/item.js';
export type { FileLookup, OptionInfo, Source, SourceContext } from './base/source.js';
export type {
  App,
  AppSettings,
  CommandInfo,
  Infer,
  ParseInput,
  StreamInput,
} from './definition/app.js';
export type {
  Command,
  CommandSettings,
  GroupSettings,
  StartContext,
} from './definition/command.js';
export type { HelpEntry, HelpPage, HelpSection, HelpSettings } from './definition/help.js';
export type { Option, OptionSettings } from './definition/option.js';
export type { Section } from './definition/section.js';
export type {
  CommandUse,
  ExplainedValue,
  Explanation,
  Settings,
  WriteOptions,
} from './definition/settings.js';
export type { Dialect, TomlDialect } from './formats/dialect.js';
export type { JsonValue } from './values/json.js';
export type { Complex } from './values/numbers.js';
export type { Type } from './values/type.js';
export type { Validator } from './values/validator.js';
