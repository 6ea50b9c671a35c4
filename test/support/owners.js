// The real parsers. Each reads many texts in one go, and gives for each its pairs of a dotted key
// and a value, or null if it refuses the text.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { folderWith } from './folders.js';

const script = (name) => fileURLToPath(new URL(`owners/${name}`, import.meta.url));

function run(command, args, options) {
  const result = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
  if (result.error) throw result.error;
  return result;
}

function jsonFrom(command, args, options) {
  const { stdout, stderr, status } = run(command, args, options);
  if (status !== 0) throw new Error(`${command} failed: ${stderr}${stdout}`);
  return JSON.parse(stdout);
}

function inFiles(texts, extension = '') {
  const names = texts.map((_, index) => `sample${index}${extension}`);
  const cwd = folderWith(Object.fromEntries(names.map((name, index) => [name, texts[index]])));
  return { names, cwd };
}

/** Whether to skip the tests that need a program. With `OPTLAYER_ALL_OWNERS` they fail instead. */
export function lacks(command) {
  return !process.env.OPTLAYER_ALL_OWNERS && spawnSync(command, ['--version']).status !== 0;
}

export const python = (texts) =>
  jsonFrom('python3', [script('read.py')], { input: JSON.stringify(texts) });

export const php = (texts, mode = 'normal') =>
  jsonFrom('php', ['-n', script('read.php'), mode], { input: JSON.stringify(texts) });

export function java(texts) {
  const { names, cwd } = inFiles(texts);
  return jsonFrom('java', ['-XX:TieredStopAtLevel=1', script('Read.java'), ...names], { cwd });
}

export function git(texts, query = ['--list']) {
  const { names, cwd } = inFiles(texts);
  const each = `for file; do git config -z --file "$file" ${query.join(' ')}; printf '\\1%s\\2' $?; done`;
  const { stdout } = run('sh', ['-c', each, 'sh', ...names], { cwd });
  return Array.from(stdout.matchAll(/([^\x01]*)\x01(\d+)\x02/g), ([, listed, status]) =>
    status === '0'
      ? Array.from(listed.matchAll(/([^\n\0]*)(?:\n([^\0]*))?\0/g), ([, key, value]) => [
          key,
          value ?? 'true',
        ])
      : null,
  );
}

const NO_LIMIT = String(2n ** 64n - 1n);
const SHOWN = {
  Description: 'Unit.Description',
  EnvironmentFile: 'Service.EnvironmentFile',
  MemoryMax: 'Service.MemoryMax',
  UtmpIdentifier: 'Service.UtmpIdentifier',
};

/** systemd has no command that lists a file, but its checker shows some keys of a service. */
export function systemdAnalyze(texts) {
  const { names, cwd } = inFiles(texts, '.service');
  const { stdout } = run('systemd-analyze', ['verify', '--man=no', ...names], {
    cwd,
    env: { ...process.env, SYSTEMD_LOG_LEVEL: 'debug', SYSTEMD_LOG_TARGET: 'null' },
  });
  const dumps = new Map(stdout.split(/^\t-> Unit /m).map((dump) => [dump.split(':')[0], dump]));
  return names.map((name) => {
    const lines = dumps.get(name)?.matchAll(/^\t\t(\w+): ([^\n]*)/gm);
    if (!lines) return null;
    return [...lines]
      .filter(([, key, value]) => key in SHOWN && value !== name && value !== NO_LIMIT)
      .map(([, key, value]) => [SHOWN[key], value]);
  });
}
