import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { command, defineApp, existingDirectory, flag, option, positional, t } from 'optlayer';
import { completionScript } from 'optlayer/completion';
import { describe, expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { ROOT, run } from './support/processes.js';

const HOSTILE = "$(touch hit) `touch hit` (touch hit) '; touch hit; '\\";

const app = defineApp({
  name: 'my-app',
  options: {
    mode: option(t.choice(['fast', 'safe']), { alias: '-m', description: HOSTILE }),
    odd: option(t.choice([HOSTILE])),
    input: option(t.path),
    out: option(t.string, { check: existingDirectory }),
    debug: flag({ hidden: true }),
  },
  commands: {
    remote: command({
      alias: 'r',
      commands: {
        add: command({
          description: 'Adds: one',
          options: { kind: positional(t.choice(['git', 'hg'])), force: flag() },
        }),
      },
    }),
    run: command(),
    secret: command({ hidden: true }),
  },
});

const SHELLS = {
  bash: (line) => [
    '--norc',
    '-c',
    'source ./script; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _my_45app_complete; printf "%s\\n" "${COMPREPLY[@]}"',
    'bash',
    ...line.replace('=', ' = ').split(' '),
  ],
  zsh: (line) => ['-f', join(ROOT, 'test/support/complete.zsh'), line],
  fish: (line) => ['--no-config', '-c', 'source ./script; complete -C $argv[1]', line],
};

describe.each(Object.keys(SHELLS))('%s', (shell) => {
  const isAbsent = !!run(shell, ['--version']).error && !process.env.OPTLAYER_ALL_SHELLS;

  function complete(line) {
    const cwd = folderWith({ script: completionScript(app, shell), 'data.txt': '', 'docs/a': '' });
    const { stdout, stderr } = run(shell, SHELLS[shell](`my-app ${line}`), {
      cwd,
      env: { HOME: cwd, TERM: 'dumb' },
      timeout: 30_000,
    });
    expect([stderr, existsSync(join(cwd, 'hit'))]).toEqual(['', false]);
    const words = stdout
      .split('\n')
      .map((match) => match.replace(/\t.*|\/$|^--\w+=/g, '').replace(/\/$/, ''));
    return [...new Set(words.filter(Boolean))].sort();
  }

  test.skipIf(isAbsent).each([
    ['', ['r', 'remote', 'run']],
    ['--mo', ['--mode']],
    ['--deb', []],
    ['-m ', ['fast', 'safe']],
    ['--mode=f', ['fast']],
    ['--mode run r ', ['add']],
    ['remote add ', ['git', 'hg']],
    ['remote add git --f', ['--force']],
    ['--input d', ['data.txt', 'docs']],
    ['--out d', ['docs']],
  ])('%j', (line, words) => expect(complete(line)).toEqual(words));

  test.skipIf(isAbsent)('a choice stays text', () =>
    expect(complete('--odd ')).toEqual([expect.stringContaining('touch')]),
  );
});

test.skipIf(!!run('bash', ['--version']).error).each([
  ['--input my', ['my\\ \\$file ', 'my\\ folder/']],
  ['--input=my', ['my\\ \\$file ', 'my\\ folder/']],
  ['--input ~/my', ['~/my\\ \\$file ', '~/my\\ folder/']],
  ["--input 'my", ['my folder/']],
  ['--out my', ['my\\ folder/']],
  ['--mode f', ['fast ']],
])('a bash without compopt gets %j quoted, with its ending', (line, replies) => {
  const cwd = folderWith({
    script: completionScript(app, 'bash'),
    'my $file': '',
    'my folder/a': '',
  });
  const [norc, c, script, ...words] = SHELLS.bash(`my-app ${line}`);
  const { stdout, stderr } = run('bash', [norc, c, `enable -n compopt; ${script}`, ...words], {
    cwd,
    env: { HOME: cwd },
  });
  expect([stderr, stdout.split('\n').filter(Boolean).sort()]).toEqual(['', replies]);
});
