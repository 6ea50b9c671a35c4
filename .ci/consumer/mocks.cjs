// A user's own tests, under Jest.
/* global jest, test, expect, require */
/* eslint-disable @typescript-eslint/no-require-imports */
jest.mock('node:fs', () => require('memfs').fs);
const { vol } = require('memfs');
const { defineApp, option, t } = require('optlayer');

const app = defineApp({
  name: 'app',
  config: { default: 'app.toml' },
  options: { port: option(t.int) },
});

test('reads a file that only the mock has', () => {
  vol.fromJSON({ '/project/app.toml': 'port = 81' });
  expect(app.parse({ argv: [], cwd: '/project' }).values.port).toBe(81);
});

test('prints its help to a spy', () => {
  const write = jest.spyOn(process.stdout, 'write').mockImplementation(() => true);
  const exit = jest.spyOn(process, 'exit').mockImplementation(() => {});
  app.parseOrExit({ argv: '--help' });
  expect(write).toHaveBeenCalledWith(expect.stringContaining('--port'));
  expect(exit).toHaveBeenCalledWith(0);
  jest.restoreAllMocks();
});
