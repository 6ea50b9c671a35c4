import type { Scalar } from 'yaml';
import { TYPOGRAPHIC_DOUBT, TYPOGRAPHIC_QUOTES } from '../base/slips.js';
import { looksLikeWindowsPath, windowsPathDoubt } from '../base/windows-path.js';
import type { ScalarNode } from '../formats/scanner/nodes.js';
import type { Extent } from './extents.js';
import type { SourceText } from './source-text.js';

export const TAG_PREFIX = 'tag:yaml.org,2002:';
export const UNKNOWN_TAG =
  'a config cannot hold a value with this tag: remove the tag, or quote text that starts with !';

const NULL = /^(?:~|null|Null|NULL|)$/;
const NUMBER =
  /^(?:[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|\.(?:inf|Inf|INF))|0o[0-7]+|0x[\da-fA-F]+|\.(?:nan|NaN|NAN))$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

/** The tags that only confirm what the text says, with the form that it must have. */
const FORMS = new Map([
  ['null', NULL],
  ['bool', /^(?:true|false|yes|no|on|off|y|n)$/i],
  ['int', /^[-+]?(?:\d[\d_]*|0x[\da-f_]+|0o[0-7_]+|0b[01_]+)$/i],
  ['float', /^[-+]?(?:(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:e[-+]?\d+)?|\.inf|\.nan)$/i],
  ['timestamp', /^\d{4}-\d\d?-\d\d?/],
]);

type Meaning = Pick<ScalarNode, 'input' | 'quoted' | 'isNull'>;

// A null reads as JSON's does, however it is spelled.
export const NULL_VALUE: Meaning = { input: 'null', quoted: false, isNull: true };

function binary(source: SourceText, text: string, at: number): Meaning {
  const digits = text.replace(/\s/g, '');
  if (!BASE64.test(digits) || digits.replace(/=/g, '').length % 4 === 1)
    source.fail('!!binary needs base64: mend the value, or remove the tag', at);
  const decoded = atob(digits.replace(/=/g, ''));
  const bytes = new Uint8Array(decoded.length).map((_, index) => decoded.charCodeAt(index));
  return { input: bytes, quoted: true };
}

function plain(source: SourceText, input: string, { start, end }: Extent): Meaning {
  const dash = input.includes(' - ') ? source.text.slice(start, end).search(/(?<=\n) +- /) : -1;
  if (dash >= 0) {
    source.doubt(
      'this line goes on with the text above it: align the dash with those of its list, or quote the text',
      start + dash,
    );
  }
  if (TYPOGRAPHIC_QUOTES.test(input)) source.doubt(TYPOGRAPHIC_DOUBT, start);
  if (input === '' && /^: #[^\s#]/.test(source.text.slice(start - 1, start + 3))) {
    source.doubt(
      '# starts a comment, so this sets nothing: quote the value, or add a space after the #',
      start + 1,
    );
  }
  return NULL.test(input) ? NULL_VALUE : { input, quoted: false };
}

/** What a scalar says. Its text stays as typed: only an option knows which type it has. */
export function meaningOf(source: SourceText, scalar: Scalar.Parsed, extent: Extent): Meaning {
  const { source: input, tag, type } = scalar;
  if (type === 'QUOTE_DOUBLE') {
    const [start, end] = scalar.range;
    if (looksLikeWindowsPath(source.text.slice(start + 1, end - 1)))
      source.doubt(windowsPathDoubt('use single quotes'), start);
  }
  if (tag === undefined)
    return type === 'PLAIN' ? plain(source, input, extent) : { input, quoted: true };
  const name = tag.startsWith(TAG_PREFIX) ? tag.slice(TAG_PREFIX.length) : '';
  if (tag === '!' || name === 'str') return { input, quoted: true };
  if (name === 'binary') return binary(source, input, extent.start);
  const form = FORMS.get(name) ?? source.fail(UNKNOWN_TAG, extent.tag?.offset ?? extent.start);
  if (!form.test(input))
    source.fail(`this is no value for !!${name}: mend it, or remove the tag`, extent.start);
  return name === 'null' ? NULL_VALUE : { input, quoted: false };
}

/** Lines without a dash and a space are one text. */
export function listWarningOf({ text }: SourceText, scalar: Scalar.Parsed): string | undefined {
  const { type, range } = scalar;
  if (type === 'QUOTE_DOUBLE' || type === 'QUOTE_SINGLE') return undefined;
  const written = text.slice(range[0], range[1]).trimEnd();
  const lines = type === 'PLAIN' ? written : written.slice(written.indexOf('\n') + 1);
  const isDivided = type === 'PLAIN' && !/[^,]\n/.test(lines);
  return !lines.includes('\n') || isDivided
    ? undefined
    : 'has several lines, which do not divide it: start each element with a dash and a space';
}

/** By the core schema of YAML 1.2. */
export function isNumber(text: string): boolean {
  return NUMBER.test(text);
}

/** Whether the key is `<<`, which takes in the keys of other mappings. */
export function isMergeKey({ source, tag, type }: Scalar.Parsed): boolean {
  return tag === undefined ? source === '<<' && type === 'PLAIN' : tag === `${TAG_PREFIX}merge`;
}
