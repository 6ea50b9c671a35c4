import { option, t } from 'optlayer';
import { expect, test } from 'vitest';
import { appWith, failureOf, parse } from './support/parsing.js';

const app = appWith(
  { url: option(t.string), port: option(t.int), paths: option(t.list(t.string)) },
  { env: { prefix: 'A' } },
);
const name = 'a.json';

test('comments and trailing commas are skipped, but not inside strings', () => {
  const text = `// Shop
{ /* two
  lines */ "url" /**/ : /**/ "https://a.example/*,}", // live
  "port": 80/* touching */,
  "paths": ["src/**/*", /* "test", */],
} // end`;
  const settings = parse(app, { text, name });
  expect(settings.values).toEqual({ url: 'https://a.example/*,}', port: 80, paths: ['src/**/*'] });
  expect(settings.origin('port')).toMatchObject({ line: 4, column: 11 });
});

test.each([
  ['{ "port": 1 /* note }', 'a.json:1:13  this comment is never closed'],
  ['{ "port": 1 # note\n}', 'a comment in JSON starts with //'],
  ['{ "paths": [,] }', 'an element is missing'],
  ['{ "port": 1,, }', 'expected a key'],
  ['{ "port": 1/2 }', 'expected , or }'],
])('%j is refused', (text, message) => {
  expect(failureOf(app, { text, name }).message).toContain(message);
});

test('a variable has no comments', () => {
  expect(parse(app, { env: { A_PATHS: '[/*/a, /b/*/]' } }).values.paths).toEqual(['/*/a', '/b/*/']);
});
