import fc from 'fast-check';

const AWKWARD = [
  ...'"\'`\\#;,=[]{}. \t\n\r\0\x1b\x7f\u2028é東😀',
  '%%',
  'B"(',
  ')"',
  '"""',
  'true',
  '007',
  '1e3',
];
export const text = fc.oneof(
  fc.string(),
  fc.string({ unit: 'binary', maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 5 }),
);
