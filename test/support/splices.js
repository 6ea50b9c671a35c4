/** Calls a format's `edit` with the changes that `changesFor` makes of the items of `text`. */
export function editWith(format, text, changesFor) {
  const items = format.read(text, 'file');
  const splices = format.edit(text, changesFor(items), {
    name: 'file',
    items,
    canEncode: () => true,
  });
  const removes = ({ start, end }) => Number(end > start);
  let [result, at] = ['', 0];
  for (const splice of splices.toSorted((a, b) => a.start - b.start || removes(a) - removes(b))) {
    result += text.slice(at, Math.max(at, splice.start)) + splice.text;
    at = Math.max(at, splice.end);
  }
  return result + text.slice(at);
}
