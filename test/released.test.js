import { readdirSync } from 'node:fs';
import { fileSource, ini, json, npmIni, toml } from 'optlayer';
import { expect, test } from 'vitest';
import { toApp } from './support/definitions.js';
import { parse } from './support/parsing.js';
import { SAMPLES } from './support/released-samples.js';

const FOLDER = 'fixtures/released';
const FILES = readdirSync(FOLDER).filter((name) => name !== 'README.md');

const FORMATS = {
  toml: toml(),
  ini: ini(),
  json: json(),
  npmrc: npmIni(),
  dialect: toml({
    comment: '!',
    arrayBounds: '<>',
    arrayDelimiter: '|',
    valueSeparator: ':',
    parentSeparator: '/',
  }),
};

function open(name, argv = []) {
  const parts = name.split('.');
  const source = fileSource(`${FOLDER}/${name}`, { format: FORMATS[parts.at(-1)] });
  return parse(toApp(SAMPLES[parts[0]].app), { argv, sources: [source] });
}

test.each(FILES)('%s reads to the values that were written', (name) => {
  const { values, commands = [] } = SAMPLES[name.split('.')[0]];
  const settings = open(name);
  expect(settings.values).toEqual(values);
  expect(settings.commands).toEqual(commands);
  expect(settings.warnings).toEqual([]);
});

test.each(['toml', 'json'])('the %s values of an unused command wait for its use', (format) => {
  expect(open(`unused-command.${format}`, ['save']).commands).toEqual([
    { name: 'save', values: { file: 'kept.svg' }, commands: [] },
  ]);
});
