'use late';

export { parse, stringify, TomlDate, type TomlError } from 'smol-toml';
