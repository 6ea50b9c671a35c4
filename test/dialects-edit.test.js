import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { option, section, sectionList, t } from 'optlayer';
import { configparser, gitConfig, phpIni, properties, systemd } from 'optlayer/dialects';
import { updateConfig } from 'optlayer/edit';
import { expect, test } from 'vitest';
import { folderWith } from './support/folders.js';
import { appWith, parse } from './support/parsing.js';

const members = {
  name: option(t.string),
  maxSize: option(t.size),
  isOn: option(t.bool),
  hosts: option(t.list(t.string)),
  after: option(t.list(t.string)),
  environment: option(t.map(t.string)),
  labels: option(t.map(t.string)),
};
const app = appWith({
  top: option(t.int),
  s: section({ ...members, sub: section(members) }),
  other: section(members),
  peer: sectionList({ host: option(t.string) }),
});

async function edited(format, text, changes) {
  const cwd = folderWith({ file: text });
  const refusal = await updateConfig(app, 'file', changes, { cwd, format: format() }).then(
    () => {},
    (error) => error,
  );
  return { refusal, text: readFileSync(join(cwd, 'file'), 'utf8') };
}

// prettier-ignore
test.each([
  [configparser, '[s]\nhosts =\n  a\n  # why\n  b\n', { 's.hosts': ['b', 'c'] }, '[s]\nhosts =\n  # why\n  b\n  c\n'],
  [configparser, '[s]\nhosts = a,b\n', { 's.hosts': ['c', 'd'] }, '[s]\nhosts = c,d\n'],
  [configparser, '[s]\nhosts =\n  a\n', { 's.hosts': [] }, '[s]\nhosts =\n'],
  [configparser, '[s]\r\n  is_on: True', { s: { isOn: false, maxSize: 5 } }, '[s]\r\n  is_on: False\r\n  max_size: 5'],
  [configparser, '[DEFAULT]\nname = a\n[s]\n', { 's.name': 'b' }, '[DEFAULT]\nname = a\n[s]\nname = b\n'],
  [configparser, '[s]\nname = a\n', { top: 1 }, '[s]\nname = a\n\n[DEFAULT]\ntop = 1\n'],
  [configparser, '[DEFAULT]\ntop = 1\n[s]\nname = a\n', { top: 2 }, '[DEFAULT]\ntop = 2\n[s]\nname = a\n'],
  [configparser, '[s.sub]\nname = a\n', { 's.name': 'b' }, '[s.sub]\nname = a\n\n[s]\nname = b\n'],
  [configparser, '[s]\nname = a\n\n[peer]\nhost = b\n', { 'peer.0': undefined }, '[s]\nname = a\n'],
  [configparser, '[peer.0]\nhost = a\n', { 'peer.1.host': 'b' }, '[peer.0]\nhost = a\n\n[peer.1]\nhost = b\n'],
  [configparser, '[s]\nlabels =\n  A = 1\n', { 's.labels.B': '2' }, '[s]\nlabels =\n  A = 1\n  B = 2\n'],
  [gitConfig, '', { s: { isOn: true, sub: { name: ' a' } } }, '[s]\n\tisOn = true\n\n[s "sub"]\n\tname = " a"\n'],
  [gitConfig, '[s]\n  ison\n  maxsize = 1g ; cap\n', { s: { isOn: false, maxSize: 2 ** 21 } }, '[s]\n  ison = false\n  maxsize = 2m ; cap\n'],
  [gitConfig, '[s]\n\tname = a\n\tname = "b"\n', { 's.name': 'c' }, '[s]\n\tname = a\n\tname = "c"\n'],
  [gitConfig, '[s]\n\thosts = a # 1\n\thosts = b # 2\n', { 's.hosts': ['x', 'a', 'y', 'z'] }, '[s]\n\thosts = x\n\thosts = a # 1\n\thosts = y # 2\n\thosts = z\n'],
  [gitConfig, '[s] name = a\n', { 's.name': undefined }, '[s] \n'],
  [systemd, '[S]\nHosts=\nHosts=a\n', { 's.hosts': ['b', 'c'] }, '[S]\nHosts=\nHosts=b\nHosts=c\n'],
  [systemd, '[S]\nHosts=a\nHosts=\nHosts=b\n', { 's.hosts': undefined }, '[S]\n'],
  [systemd, '[S]\nEnvironment=A=1 B=2\n', { 's.environment.B': 'x y' }, '[S]\nEnvironment=A=1 "B=x y"\n'],
  [systemd, '[S]\nEnvironment="A=a b"\n', { 's.environment.B': 'x y' }, '[S]\nEnvironment="A=a b"\nEnvironment="B=x y"\n'],
  [systemd, '[S]\nAfter=a b\n', { 's.after': ['a', 'b', 'c'] }, '[S]\nAfter=a b c\n'],
  [systemd, '[S]\nName=a\\\n', { 's.maxSize': 1000 }, '[S]\nName=a\\\n\nMaxSize=1000\n'],
  [systemd, '[S]\nLabels=A=1\nLabels=B=2\n', { 's.labels.B': '3' }, '[S]\nLabels=A=1\nLabels=B=3\n'],
  [systemd, '[Peer]\nHost=a\n\n[S]\n', { 'peer.1.host': 'b' }, '[Peer]\nHost=a\n\n[Peer]\nHost=b\n\n[S]\n'],
  [phpIni, 's.is_on = On\ntop = 1\n', { s: { isOn: false, name: 'yes' } }, 's.is_on = Off\ns.name = "yes"\ntop = 1\n'],
  [phpIni, '[s]\nhosts = "a"\n', { 's.hosts': ['b', 'c'] }, '[s]\nhosts[] = "b"\nhosts[] = "c"\n'],
  [phpIni, '[s]\nlabels[a] = 1\n', { 's.labels.b-c': '2' }, '[s]\nlabels[a] = 1\nlabels[b-c] = 2\n'],
  [phpIni, '; S\n[s]\nname = ; none\n', { top: 1, 's.name': 'a', 'other.name': 'b' }, 'top = 1\n\n; S\n[s]\nname = a ; none\n\n[other]\nname = b\n'],
  [properties, 's.hosts : a,\\\n  b\n', { 's.hosts': ['c', 'd', 'e'] }, 's.hosts : c,\\\n  d,\\\n  e\n'],
  [properties, 's.name=a\n', { 's.name': 'é\n' }, 's.name=\\u00e9\\n\n'],
  [properties, 's.name=ü\n', { 's.name': 'é' }, 's.name=é\n'],
  [properties, 'top=1\ns.name=a\ntop=2\n', { top: undefined }, 's.name=a\n'],
])('%o edits %j by %j', async (format, before, changes, after) => {
  expect(await edited(format, before, changes)).toEqual({ refusal: undefined, text: after });
});

test.each([
  [configparser, '[s]\nname = a\n', 'a\n'],
  [systemd, '[S]\nName=a\n', 'a\nExecStart=b'],
  [phpIni, '[s]\nname = a\n', `"'`],
  [gitConfig, '[s]\nname = a\n', '\x1b'],
])('%o leaves the file alone if it cannot say the value', async (format, before, name) => {
  const { refusal, text } = await edited(format, before, { s: { name, isOn: true } });
  expect(refusal.message).toMatch(/cannot write s\.name in file/i);
  expect(text).toBe(before);
});

/** A map that loses its last key stays empty where it has a header, and is unset elsewhere. */
const dataOf = ({ values }) =>
  JSON.parse(JSON.stringify(values), (key, value) =>
    key === 'labels' && Object.keys(value).length === 0 ? undefined : value,
  );

test.each([configparser, gitConfig, systemd, phpIni, properties])(
  '%o takes any series of edits that TOML takes, to the same values',
  async (format) => {
    const word = fc.constantFrom('a', 'b c', 'd#;', 'yes');
    const orGone = (value) => fc.option(value, { nil: undefined, freq: 4 });
    const some = (model) => fc.record(model, { requiredKeys: [] });
    const inner = {
      name: orGone(word),
      maxSize: orGone(fc.constantFrom(0, 1000, 2048, 2 ** 30)),
      isOn: orGone(fc.boolean()),
      hosts: orGone(fc.array(word, { maxLength: 3 })),
      labels: orGone(some({ 'my-key': orGone(word), k: orGone(word) })),
    };
    const changes = some({
      s: orGone(some({ ...inner, sub: some({ name: inner.name, hosts: inner.hosts }) })),
      other: orGone(some(inner)),
      // An empty list is a key of the top level, which configparser would hand to every map.
      peer: fc.array(fc.record({ host: word }), {
        minLength: Number(format === configparser),
        maxLength: 3,
      }),
    });
    const series = fc.array(changes, { minLength: 4, maxLength: 4 });
    for (const steps of fc.sample(series, {
      seed: 12,
      numRuns: Number(process.env.OPTLAYER_RUNS ?? 15),
    })) {
      const cwd = folderWith({ ours: '', theirs: '' });
      const textOf = (file) => readFileSync(join(cwd, file), 'utf8');
      for (const step of steps) {
        const story = JSON.stringify([textOf('ours'), step], (_, value) => value ?? null);
        await updateConfig(app, 'theirs', step, { cwd });
        await updateConfig(app, 'ours', step, { cwd, format: format() }).catch(({ message }) =>
          expect.fail(`${message}: ${story}`),
        );
        const settings = parse(app, { text: textOf('ours'), format: format() });
        expect(dataOf(settings), story).toEqual(dataOf(parse(app, { text: textOf('theirs') })));
        expect(settings.warnings, story).toEqual([]);
      }
    }
  },
);
