import type { Issue, Warning } from '../base/errors.js';
import type { Format } from '../base/format.js';
import type { ReadContext } from '../base/read-context.js';
import type { ConfigItem } from '../base/item.js';
import type { SourceContext } from '../base/source.js';
import type { ScannedFormat } from '../formats/formats.js';
import type { Attempt } from './foreign/evidence.js';
import { reconsider } from './foreign/reconsider.js';

const ODD_KEY = /^-|[^\w.-]/;
const OTHERS_FILE =
  /\.(?:ya?ml|service|socket|timer|mount|target|slice|network|netdev|properties|gitmodules)$|git[/\\]?config$|(?:php[\w.-]{0,40}|\.user)\.ini$/;

/** A format that takes almost any line for a key, and so takes other formats' lines too. */
export function isLenient(format: Format): format is ScannedFormat {
  const { syntax, dialect } = format as Partial<ScannedFormat>;
  return !!syntax && syntax.family !== 'json' && !dialect?.strict;
}

function isOthersFile(name: string): boolean {
  return !name.endsWith('.toml') && OTHERS_FILE.test(name);
}

function holdsOddity(items: readonly ConfigItem[]): boolean {
  // Neighbouring items mostly share one `parents` array.
  let checked: readonly string[] | undefined;
  for (const { name, parents, inputs, bare, split } of items) {
    if (inputs.length === 0) continue;
    if (bare || ODD_KEY.test(name)) return true;
    const text = inputs[0] as string;
    if (
      split &&
      (text === '' || text.endsWith('\\') || ('=>'.includes(text[0]!) && /^.\s/.test(text)))
    )
      return true;
    if (parents !== checked && (checked = parents).some((key) => ODD_KEY.test(key))) return true;
  }
  return false;
}

/** Reads a text, and looks again if anything in it is unusual. Gives the format that it really has. */
export function readLeniently(
  format: ScannedFormat,
  text: string,
  name: string,
  context: ReadContext,
  app: Pick<SourceContext, 'options' | 'formats'>,
): Attempt & { readonly format: Format } {
  const attempt = (tried: Format): Attempt => {
    const issues: Issue[] = [];
    const warnings: (Warning | string)[] = [];
    const items = tried.read(text, name, {
      ...context,
      warn: (warning) => warnings.push(warning),
      report: (issue) => issues.push(issue),
    });
    return { items, issues, warnings };
  };
  const first = attempt(format);
  if (first.issues.some(({ code }) => code === 'limit')) return { ...first, format };
  const isUsual = first.issues.length === 0 && !holdsOddity(first.items) && !isOthersFile(name);
  return isUsual ? { ...first, format } : reconsider(first, format, text, name, app, attempt);
}
