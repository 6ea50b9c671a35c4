'use late';

import type { Format } from '../../base/format.js';
import type { SourceContext } from '../../base/source.js';
import type { ScannedFormat } from '../../formats/formats.js';
import { doubtsAbout, ownerOf, useFormat } from './doubts.js';
import { type Attempt, Evidence } from './evidence.js';
import { recognize } from './recognize.js';

/** A second look at a text that the lenient scanner may have taken for what it is not. */
export function reconsider(
  first: Attempt,
  assumed: ScannedFormat,
  text: string,
  name: string,
  { options, formats }: Pick<SourceContext, 'options' | 'formats'>,
  attempt: (format: Format) => Attempt,
): Attempt & { readonly format: Format } {
  if (first.issues.some(({ code }) => code === 'limit')) return { ...first, format: assumed };
  let evidence = new Evidence(name, text, first, options);
  const verdict = assumed.isGuess ? recognize(evidence, assumed, formats, attempt) : undefined;
  if (verdict && 'refusal' in verdict)
    return { items: [], issues: [verdict.refusal], warnings: [], format: assumed };
  const format = verdict?.format ?? assumed;
  const read = verdict ? attempt(format) : first;
  const { syntax } = format as Partial<ScannedFormat>;
  if (!syntax || syntax.family === 'json') return { ...read, format };
  if (verdict) evidence = new Evidence(name, text, read, options);
  const owner = assumed.isGuess ? ownerOf(name) : undefined;
  const issues = read.issues.map((issue, index) =>
    owner && index === 0
      ? { ...issue, message: `${issue.message}; or ${useFormat(owner.format)}` }
      : issue,
  );
  const doubts = doubtsAbout(evidence, { ...assumed, syntax });
  return { items: read.items, issues, warnings: [...read.warnings, ...doubts], format };
}
