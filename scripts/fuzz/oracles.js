// What must hold for any text. An oracle throws where it does not, and gives whether it applied.
import assert from 'node:assert';
import { readFileSync, writeFileSync } from 'node:fs';
import { ConfigError, defineApp, option, section, sectionList, t, textSource } from 'optlayer';
import { updateConfig } from 'optlayer/edit';
import { parse as parseToml } from 'smol-toml';
import { itemsToData } from '../../test/support/items.js';

const app = defineApp({
  name: 'fuzz',
  options: {
    name: option(t.string),
    port: option(t.int),
    token: option(t.string, { secret: true }),
    tags: option(t.list(t.string)),
    labels: option(t.map(t.string)),
    data: option(t.json),
    db: section({ host: option(t.string), size: option(t.int) }),
    server: sectionList({ host: option(t.string) }),
  },
});

function unlessRefused(error) {
  if (!(error instanceof ConfigError)) throw error;
}

function attempt(action, onError = unlessRefused) {
  try {
    return action();
  } catch (error) {
    return onError(error);
  }
}

const parse = (text, format) =>
  app.parse({ argv: [], env: {}, sources: [textSource(text, { format })] });

/** Values without their empty maps and unset keys, which a format may have no way to say. */
const comparable = (values) =>
  JSON.parse(
    JSON.stringify(values, (key, value) =>
      key === 'labels' && Object.values(value ?? {}).every((label) => label === undefined)
        ? undefined
        : value,
    ),
  );

const PEERS = {
  toml: (text) => parseToml(text, { integersAsBigInt: 'asNeeded' }),
  json: (text) => JSON.parse(text),
};
// Binary strings, and JSON's null and reserved keys, which the manual gives a meaning of its own.
const READ_OTHERWISE = /B"\(|null|"\$/;

/** `JSON.parse` keeps the last of two equal keys, where we keep both for the app to judge. */
function repeatsKey(text, data) {
  const keysIn = (json) => json.match(/"(?:[^"\\]|\\.)*"\s*:?/g)?.filter((s) => s.endsWith(':'));
  return keysIn(text)?.length !== keysIn(JSON.stringify(data))?.length;
}

function assertSame(ours, theirs) {
  if (theirs instanceof Date) return assert.equal(typeof ours, 'string');
  if (typeof theirs === 'object') {
    assert.deepEqual(Object.keys(ours).sort(), Object.keys(theirs).sort());
    for (const key of Object.keys(theirs)) assertSame(ours[key], theirs[key]);
  } else if (typeof theirs === 'number') {
    const number = Number(ours.replaceAll('_', '').replace('inf', 'Infinity'));
    assert.ok(number === theirs || Object.is(number, theirs), `${ours} is not ${theirs}`);
  } else if (typeof theirs === 'bigint') assert.equal(BigInt(ours.replaceAll('_', '')), theirs);
  else assert.strictEqual(ours, String(theirs).replaceAll('\r\n', '\n'));
}

function withChange(values, path, value) {
  const changed = comparable(values);
  const holder = path.slice(0, -1).reduce((table, key) => (table[key] ??= {}), changed);
  holder[path.at(-1)] = value;
  return comparable(changed);
}

export const ORACLES = {
  /** Only `ConfigError` is thrown. */
  errors({ text, format }) {
    attempt(() => format.read(text, 'file'));
    attempt(() => parse(text, format).explain());
    return true;
  },

  agreement({ text, format, peer }) {
    if (!peer || READ_OTHERWISE.test(text)) return false;
    const theirs = attempt(
      () => PEERS[peer](text),
      () => undefined,
    );
    if (theirs?.constructor === Array || typeof theirs !== 'object') return false;
    if (peer === 'json' && repeatsKey(text, theirs)) return false;
    assertSame(itemsToData(format.read(text, 'file')), theirs);
    return true;
  },

  /** Every origin is in the text, and a value's is where that value is written. */
  positions({ text, format, isScanned }) {
    const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
    const textAt = ({ line, column }) => {
      assert.ok(column >= 1 && column <= lines[line - 1]?.length + 1, `${line}:${column}`);
      return lines[line - 1].slice(column - 1);
    };
    const issues = [];
    const items = attempt(() => format.read(text, 'file', { report: (one) => issues.push(one) }));
    for (const { origin } of [...issues, ...(items ?? [])]) if (origin?.column) textAt(origin);
    for (const { inputs, origin, split, bare, locate } of (isScanned && items) || []) {
      if (split) assert.ok(textAt(origin).startsWith(inputs[0]));
      else if (locate) {
        for (const [index, input] of inputs.flat(Infinity).entries()) {
          const place = locate(index);
          if (place && !place.quoted) assert.ok(textAt(place).startsWith(input));
        }
      } else if (inputs.length > 0 && !bare) assert.match(textAt(origin), /^["'`B]/);
    }
    return true;
  },

  writing({ text, format }) {
    const settings = attempt(() => parse(text, format));
    const written = attempt(() => settings?.configToStr({ format, secrets: true }));
    if (written === undefined) return false;
    assert.deepStrictEqual(comparable(parse(written, format).values), comparable(settings.values));
    return true;
  },

  /** An edit changes its key alone, or is refused and leaves the file as it was. */
  async editing({ text, format, file, change: [path, value] }) {
    const before = attempt(() => parse(text, format));
    if (!before) return false;
    writeFileSync(file, text);
    const changes = path.reduceRight((inner, key) => ({ [key]: inner }), value);
    const outcome = await updateConfig(app, file, changes, { format }).catch(unlessRefused);
    const edited = readFileSync(file, 'utf8');
    if (!outcome) assert.equal(edited, text);
    if (outcome === undefined) return false;
    const after = parse(edited, format);
    assert.deepStrictEqual(comparable(after.values), withChange(before.values, path, value));
    const unknown = ({ warnings }) => warnings.filter(({ code }) => code === 'extras').length;
    assert.ok(unknown(after) <= unknown(before), 'the edit made an unknown key');
    return true;
  },
};
