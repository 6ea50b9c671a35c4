import type { ErrorCode } from 'yaml';
import { endOfLine, startOfLine } from '../formats/editing/lines.js';

/** A problem as the `yaml` package words it. Its message may quote the text, so it is never shown. */
export interface Complaint {
  readonly code: ErrorCode;
  readonly message: string;
  readonly at: number;
}

const QUOTE_IT = 'put the value in quotes if it is text';
const MISALIGNED = 'this line is out of line: indent it as far as the keys or items beside it';
export const TEXT_AFTER_VALUE =
  'text follows the end of a value: quote the whole value, or mend the indent';
const NO_KEY = 'expected "key: value" here, with a space after the colon';

const BY_MESSAGE: readonly [RegExp, string][] = [
  [/^Missing closing/, 'a quote is not closed: add it, and indent text that goes on over lines'],
  [/^Flow seq.* end with/, 'a list is not closed: add ], and indent the lines inside it'],
  [/^Flow map.* end with/, 'a mapping is not closed: add }, and indent the lines inside it'],
  [/^Missing , /, 'expected a comma here'],
  [/^Unexpected (?:,|empty item) in flow/, 'an element is missing here: remove the comma'],
  [/^Missing space after :/, 'add a space after the colon'],
  [/^Comments must be separated/, 'add a space before the # of a comment'],
  [/^Implicit map keys need/, NO_KEY],
  [/^Sequence item without/, 'expected "- " here, as in the list above: add it, or indent less'],
  [/^Missing directives-end/, 'add a line "---" after the lines that start with %'],
  [/^Block scalar header/, `text after | or > starts on the next line: move it, or ${QUOTE_IT}`],
  [/^Block scalars? /, 'indent each line of this text at least as far as its first'],
  [/^Unexpected block-seq-ind/, `a list starts on the line below its key: move it, or ${QUOTE_IT}`],
  [/at node end$/, TEXT_AFTER_VALUE],
];

const BY_CODE: Partial<Record<ErrorCode, string>> = {
  ALIAS_PROPS: 'an alias takes no anchor or tag: remove it',
  BAD_ALIAS: `& and * need a name behind them: add it, or ${QUOTE_IT}`,
  BAD_DIRECTIVE: 'this is no valid %YAML or %TAG line: mend or remove it',
  BAD_DQ_ESCAPE: 'this backslash starts no escape: double it, or use single quotes',
  BAD_INDENT: MISALIGNED,
  BAD_PROP_ORDER: 'an anchor or tag belongs behind the "-", "?" or ":": move it',
  BAD_SCALAR_START: 'unquoted text cannot start with this character: put the value in quotes',
  BLOCK_AS_IMPLICIT_KEY:
    'a second key starts inside this value: quote a value that holds ": ", or line up the keys',
  BLOCK_IN_FLOW: 'inside [ ] or { }, a comma is missing or a value needs quotes',
  KEY_OVER_1024_CHARS: 'a key can be 1,024 characters long: shorten it, or put "? " before it',
  MULTILINE_IMPLICIT_KEY: `${NO_KEY}, or a line that is indented as the keys beside it`,
  MULTIPLE_ANCHORS: 'a value takes one anchor: remove the other',
  MULTIPLE_TAGS: `a value takes one tag: remove the other, or ${QUOTE_IT}`,
  TAB_AS_INDENT: 'YAML is indented with spaces: replace the tab',
  TAG_RESOLVE_FAILED: `! starts a tag, and this is none: remove it, or ${QUOTE_IT}`,
};

const BY_LINE: readonly [RegExp, string][] = [
  [/^ {0,3}```/, 'this line is a Markdown code fence: remove it'],
  [/^ *[\xa0\u2000-\u200b\u202f\u3000]/, 'this line is indented with a special space: retype it'],
  [/^[^:#]*:\xa0/, 'a no-break space follows the colon: retype it as a plain space'],
  [
    /^(?:\[[\w. "-]+\]\s*$|\s*[\w.-]+ *=)/,
    'this line looks like TOML or INI: write "key: value", or read the file in its own format',
  ],
];

/** Names what was pasted in from another kind of text, if the line at `at` is such. */
export function foreignLine(text: string, at: number): string | undefined {
  const start = startOfLine(text, at);
  const line = text.slice(start, Math.min(endOfLine(text, at), start + 200));
  return BY_LINE.find(([pattern]) => pattern.test(line))?.[1];
}

export function explain(text: string, { code, message, at }: Complaint): string {
  return (
    foreignLine(text, at) ??
    BY_MESSAGE.find(([pattern]) => pattern.test(message))?.[1] ??
    BY_CODE[code] ??
    `this is not valid YAML: check the indent, or ${QUOTE_IT}`
  );
}
