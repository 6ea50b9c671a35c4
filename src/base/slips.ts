// Slips of the pen that several syntaxes let through.

export const TYPOGRAPHIC_QUOTES = /^[\u2018-\u201e\xab][^]*[\u2018-\u201e\xbb]$/;
export const TYPOGRAPHIC_DOUBT =
  'typographic quotes are read as part of the text: use straight quotes (")';

/** `:=`, `==` or `=>` with a blank behind it, in what follows a key. */
export const DOUBLE_SEPARATOR = /^[ \t]*(?:[:=]=|=>)[ \t]/;
export const DOUBLE_SEPARATOR_DOUBT =
  'only the first sign of :=, == or => is the separator, so the second starts the value: write key = value, or put a blank between them if that is meant';

export const SLASH_COMMENT_DOUBT =
  '// starts no comment here, so it is read as data: start a comment with #, or quote the text';
