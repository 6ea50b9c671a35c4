import { command, option, positional, t } from 'optlayer';
import { properties } from 'optlayer/dialects';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, failureOf, parse } from './support/parsing.js';

const app = appWith(
  {
    password: option(t.string, { secret: true }),
    tokens: option(t.map(t.string), { secret: true }),
    url: option(t.url),
    host: option(t.string),
  },
  { env: { prefix: 'APP', dotenv: true } },
);
const MARK = 'Zq1xKw7v';
const shown = (settings) => settings.explain() + JSON.stringify(settings);

test.each([`${MARK}Long99`, `${MARK}+Long9A==`, `${MARK}&^!Long`])(
  'the password %s is hidden in a URL that wins, loses or gets a warning',
  (password) => {
    for (const [url, argv] of [
      [`db://u:${password}@h`, []],
      [`db://u:${password}@h`, ['--url', 'db://other']],
      [`u:${password}@h`, []],
    ]) {
      const env = { APP_PASSWORD: password, APP_URL: url };
      expect(shown(parse(app, { env, argv }))).not.toContain(MARK);
    }
  },
);

test('a URL that beats one with a password is shown', () => {
  const env = { APP_PASSWORD: `${MARK}Long99`, APP_URL: `db://u:${MARK}Long99@h` };
  expect(parse(app, { env, argv: '--url db://other' }).explain()).toContain('db://other');
});

test('an error does not quote a value that holds a password', () => {
  const env = { APP_PASSWORD: `${MARK}/Long99` };
  const url = `db://u:${env.APP_PASSWORD}@h`;
  for (const input of [{ env: { ...env, APP_URL: url } }, { env, text: `url = "${url}" x` }])
    expect(failureOf(app, input).message).not.toContain(MARK);
});

test('a lost line break shows no key of a secret map, nor a secret behind a blank', () => {
  const cwd = folderWith({ '.env': `APP_HOST=hAPP_TOKENS_GITHUB=${MARK}\n` });
  expect(shown(parse(app, { cwd }))).not.toContain(MARK);
  const text = `host h password ${MARK}\n`;
  expect(shown(parse(app, { text, format: properties() }))).not.toContain(MARK);
});

test.each([
  [`${MARK} and more`, `https://h/?k=${MARK}+and+more`],
  [`${MARK}Long99\n`, `db://u:${MARK}Long99@h`],
  [`"${MARK}Long99"`, `https://h/?k=${MARK}Long99`],
])('the password %s is hidden in %s', (APP_PASSWORD, APP_HOST) => {
  expect(shown(parse(app, { env: { APP_PASSWORD, APP_HOST } }))).not.toContain(MARK);
});

test('a slip in a command or a flag does not show the word that was to be a secret', () => {
  const password = positional(t.string, { secret: true });
  const login = appWith({}, { commands: { login: command({ options: { password } }) } });
  expect(failureOf(login, { argv: `logn ${MARK}` }).message).not.toContain(MARK);
  const files = appWith({
    files: positional(t.list(t.string)),
    password: option(t.string, { secret: true, alias: '-p' }),
  });
  for (const argv of [`-password ${MARK}`, `--password = ${MARK}`])
    expect(shown(parse(files, { argv }))).not.toContain(MARK);
});
