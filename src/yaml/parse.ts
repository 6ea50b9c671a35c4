import { Composer, CST, type ErrorCode, Lexer, type ParsedNode, Parser } from 'yaml';
import type { Limits } from '../base/read-context.js';
import { MAX_CHARACTERS, MAX_TOKENS, raised, tooDeep, tooMany } from './limits.js';
import { type Complaint, explain } from './messages.js';
import type { SourceText } from './source-text.js';

// The lexer marks its own states with some of these.
const CONTROL = /[\0-\x08\v\f\x0e-\x1f]/;
/** Besides the nested collections: the document, its own mapping, and a scalar. */
const STACK_BASE = 3;

type PackageRange = number | readonly number[] | { readonly offset: number };

/** Each line of a scalar costs the package as much as a token, as do 16 double-quoted characters. */
function tokensIn(lexeme: string): number {
  if (lexeme === CST.SCALAR) return 0;
  let count = lexeme.startsWith('"') ? Math.ceil(lexeme.length / 16) : 1;
  for (let at = lexeme.indexOf('\n', 1); at >= 0; at = lexeme.indexOf('\n', at + 1)) count++;
  return count;
}

/** Feeds the parser piece by piece, so that a limit stops it before it has used the memory. */
function* tokensOf(source: SourceText, limits: Limits): Generator<CST.Token> {
  const [maxDepth, maxTokens] = [limits.depth, raised(MAX_TOKENS, limits)];
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    const { offset } = parser;
    count += tokensIn(lexeme);
    if (count > maxTokens) source.fail(tooMany(maxTokens, 'tokens'), offset, 'limit');
    yield* parser.next(lexeme);
    if (parser.stack.length > maxDepth + STACK_BASE)
      source.fail(tooDeep(maxDepth), offset, 'limit');
  }
  yield* parser.end();
}

/** The tokens up to a second document, and where that starts. Of stray ones, the first is kept. */
function firstDocument(tokens: Iterable<CST.Token>): { kept: CST.Token[]; next?: number } {
  const kept: CST.Token[] = [];
  const seen = new Set<CST.Token['type']>();
  for (const token of tokens) {
    if (token.type === 'document' && seen.has('document')) return { kept, next: token.offset };
    if (token.type !== 'error' || !seen.has('error')) kept.push(token);
    seen.add(token.type);
  }
  return { kept };
}

function compose(source: SourceText, tokens: CST.Token[]): ParsedNode | null {
  // Scalars stay text, and repeated keys are found later: the package compares each with all others.
  const composer = new Composer({
    schema: 'failsafe',
    resolveKnownTags: false,
    uniqueKeys: false,
    keepSourceTokens: true,
  });
  let first: Complaint | undefined;
  const onError = (
    place: PackageRange,
    code: ErrorCode,
    message: string,
    isWarning = false,
  ): void => {
    const at = typeof place === 'number' ? place : 'offset' in place ? place.offset : place[0]!;
    if (!isWarning && (!first || at < first.at)) first = { code, message, at };
  };
  // Its own handler keeps an `Error` with a stack for each, and a file can hold millions.
  Reflect.set(composer, 'onError', onError);
  const [document] = composer.compose(tokens, true, source.text.length);
  for (const { pos, code, message } of document!.errors) onError(pos, code, message);
  const last = tokens.findLast(({ type }) => type === 'directive' || type === 'document');
  if (last?.type === 'directive') onError(last, 'BAD_DIRECTIVE', 'Missing directives-end');
  const directives = tokens.filter(
    (token) => token.type === 'directive' && token.source.startsWith('%YAML'),
  );
  if (directives[1]) onError(directives[1], 'BAD_DIRECTIVE', '');
  if (first?.code === 'RESOURCE_EXHAUSTION')
    source.fail('nested too deeply for the stack that is left', first.at, 'limit');
  if (first) source.fail(explain(source.text, first), Math.min(first.at, source.text.length));
  return document!.contents;
}

/** The package's node for the one document of a text. */
export function parseDocument(source: SourceText, limits: Limits): ParsedNode | null {
  const { text } = source;
  const longest = raised(MAX_CHARACTERS, limits);
  if (text.length > longest) source.fail(tooMany(longest, 'characters'), 0, 'limit');
  const control = text.search(CONTROL);
  if (control >= 0) {
    source.fail('YAML takes a control character only as an escape in double quotes', control);
  }
  const { kept, next } = firstDocument(tokensOf(source, limits));
  const contents = compose(source, kept);
  if (next !== undefined) {
    source.fail(
      'a config cannot hold several documents: remove this line, or divide the file',
      next,
    );
  }
  return contents;
}
