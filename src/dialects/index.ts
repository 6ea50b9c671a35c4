import type { Format } from '../base/format.js';
import type { Dialect } from './dialect.js';
import { editDialect } from './edit.js';
import { CONFIGPARSER } from './owners/configparser.js';
import { GIT } from './owners/git.js';
import { PHP } from './owners/php.js';
import { PROPERTIES } from './owners/properties.js';
import { SYSTEMD } from './owners/systemd.js';
import { readDialect } from './read.js';
import { writeDialect } from './write.js';

function formatOf(dialect: Dialect): Format {
  return {
    extensions: [...dialect.extensions],
    binaryUnits: dialect.binaryUnits,
    read: (text, name, context) => readDialect(dialect, text, name, context),
    write: (document) => writeDialect(dialect, document),
    edit: (text, changes, context) => editDialect(dialect, text, changes, context),
  };
}

/** Files of Python's `configparser`, such as `setup.cfg` and `tox.ini`, without interpolation. */
export function configparser(): Format {
  return formatOf(CONFIGPARSER);
}

/** Files of `git config`, such as `.gitconfig` and `.gitmodules`. */
export function gitConfig(): Format {
  return formatOf(GIT);
}

/** Unit files, and others in the syntax of systemd. */
export function systemd(): Format {
  return formatOf(SYSTEMD);
}

/** `php.ini`, and the files that PHP's `parse_ini_file` reads. Nothing in them is evaluated. */
export function phpIni(): Format {
  return formatOf(PHP);
}

/** Java's `.properties` files. */
export function properties(): Format {
  return formatOf(PROPERTIES);
}
