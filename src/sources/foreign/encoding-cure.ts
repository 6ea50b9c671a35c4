'use late';

/** What to do about bytes that are not UTF-8. Saving a file anew would keep the damage of a stray byte. */
export function encodingCure(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  let good = 0;
  let bad = 0;
  let line = 1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) bad++;
    else if (code > 127) good++;
    else if (code === 10 && bad === 0) line++;
  }
  return good > bad * 2
    ? `most of it is, so mend the stray byte on line ${line}`
    : 'save it as UTF-8';
}
