// Runs one build on a scenario, and notes what a program could see as facts: `Map<'kind path', data>`.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { appFrom } from '../../test/support/app-from-data.js';

export const FORMATS = ['toml', 'ini', 'json', 'npmIni'];

export function contentsOf(document) {
  if (typeof document === 'string') return document;
  if (document.base64 !== undefined) return Buffer.from(document.base64, 'base64');
  return document.lines?.join('\n') ?? JSON.stringify(document.json ?? {}, null, 1);
}

/** Leaves exactly these files in `cwd`. */
export function layOut(cwd, files = {}) {
  for (const name of readdirSync(cwd)) rmSync(join(cwd, name), { recursive: true });
  for (const [name, document] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), contentsOf(document));
  }
}

function sourceFrom(optlayer, { object, file, text, items = [], ...settings }) {
  if (object) return optlayer.objectSource(object, settings);
  if (file) return optlayer.fileSource(file, settings);
  if (text) return optlayer.textSource(contentsOf(text), settings);
  const read = () =>
    items.map(([parents, name, ...inputs], index) => {
      const origin = { source: 'store', name: 'store', line: index + 1 };
      return { parents: [...parents], name, inputs, origin };
    });
  return { name: 'store', priority: 100, ...settings, read };
}

const isPlain = (value) => Array.isArray(value) || value?.constructor === Object;

function pathsIn(values, stem) {
  return Object.entries(values).flatMap(([key, value]) => [
    stem + key,
    ...(isPlain(value) ? pathsIn(value, `${stem}${key}.`) : []),
  ]);
}

function pathsOf({ values, commands }, stem = '') {
  const below = commands.flatMap((use) => {
    const index = commands.filter(({ name }) => name === use.name).indexOf(use);
    const path = stem + use.name;
    return [path, ...pathsOf(use, `${path}.`), ...pathsOf(use, `${path}.${index}.`)];
  });
  return [...pathsIn(values, stem), ...below];
}

function attempt(action) {
  try {
    return action();
  } catch (error) {
    return { threw: error.name };
  }
}

const originText = (origin) =>
  origin && [origin.source, origin.name, origin.line, origin.column].filter(Boolean).join(':');
const codesOf = (issues) => issues.map(({ code }) => code).sort();
const placesOf = (issues) =>
  issues.map(({ code, path, origin }) => `${code} ${path} ${originText(origin)}`).sort();

function factsOfFailure(error) {
  if (error.name !== 'ConfigError') return [['outcome', error.name]];
  return [
    ['outcome', 'ConfigError'],
    ['issue-codes', codesOf(error.issues)],
    ['exit-code', error.exitCode],
    ['issue-places', placesOf(error.issues)],
    ['warning-codes', codesOf(error.warnings)],
  ];
}

function factsOfSettings(settings) {
  const askEach = (kind, ask) =>
    pathsOf(settings).map((path) => [`${kind} ${path}`, attempt(() => ask(path))]);
  return [
    ['outcome', 'settings'],
    ...Object.entries(settings.values).map(([key, value]) => [`value ${key}`, value]),
    ['commands', settings.commands],
    ['remaining', settings.remaining],
    ['order', settings.order],
    ['warning-codes', codesOf(settings.warnings)],
    ['warning-places', placesOf(settings.warnings)],
    ...askEach('origin', (path) => originText(settings.origin(path))),
    ...askEach('count', (path) => settings.count(path)),
    ...askEach('raw', (path) => settings.raw(path)),
  ];
}

async function* streamOf(document) {
  yield contentsOf(document);
}

export async function observe(optlayer, scenario, cwd) {
  const { argv = [], env = {}, stream, streamFormat } = scenario;
  const calls = [];
  let settings;
  let inputFor;
  let app;
  try {
    app = appFrom(optlayer, scenario.app ?? {}, (...call) => void calls.push(call));
    inputFor = () => ({
      argv,
      env,
      cwd,
      sources: scenario.sources?.map((source) => sourceFrom(optlayer, source)),
    });
    settings = await (stream === undefined
      ? app.parse(inputFor())
      : app.parseFromStream(streamOf(stream), { ...inputFor(), format: streamFormat }));
  } catch (error) {
    return { facts: new Map([...factsOfFailure(error), ['callbacks', calls]]), error };
  }
  // `run` exits where `parse` throws, and prints warnings.
  if (stream === undefined && settings.warnings.length === 0) {
    const parsed = calls.splice(0);
    await app.run(inputFor());
    calls.splice(0, calls.length, ...parsed, ...calls.filter(([name]) => name === 'run'));
  }
  return {
    facts: new Map([...factsOfSettings(settings), ['callbacks', [...calls]]]),
    settings,
    write: (format, defaults) =>
      attempt(() => settings.configToStr({ format: optlayer[format](), defaults, secrets: true })),
    read(text, format) {
      if (text.threw) return text;
      try {
        const sources = [optlayer.textSource(text, { format: optlayer[format]() })];
        // The text stands in for every file, the app's default one too.
        const again = app.parse({ argv: [], env: {}, cwd: join(cwd, 'empty'), sources });
        return { values: again.values, commands: again.commands };
      } catch (error) {
        return { refused: error.issues ? codesOf(error.issues) : error.name };
      }
    },
  };
}
