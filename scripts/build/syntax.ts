import type { Function as FunctionNode, Node } from 'estree';
import { parseAst } from 'rollup/parseAst';

export type Syntax<Kind = Node> = Kind & { readonly start: number; readonly end: number };

export interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function statementsOf(code: string): Syntax[] {
  return parseAst(code).body as Syntax[];
}

export function childrenOf(node: object): Syntax[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');
}

/** `node` and all that is in it. */
export function nodesIn(node: Syntax): Syntax[] {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

export function isFunction(node: Node): node is Syntax<FunctionNode> {
  return node.type.includes('Function');
}

/** The one name that a statement declares. */
export function declaredBy(node: Node): string | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') return node.id.name;
  if (node.type !== 'VariableDeclaration' || node.declarations.length > 1) return undefined;
  const { id } = node.declarations[0]!;
  return id.type === 'Identifier' ? id.name : undefined;
}

/** The variables that `node` mentions outside `skipped`. Scopes are ignored, so it may give more. */
export function namesIn(node: Node, skipped: readonly Node[] = []): string[] {
  if (skipped.includes(node)) return [];
  if (node.type === 'Identifier') return [node.name];
  const hasLabel = 'computed' in node && !node.computed;
  return childrenOf(hasLabel ? { ...node, key: null, property: null } : node).flatMap((child) =>
    namesIn(child, skipped),
  );
}

/**
 * The outer variables that get a new value in `statement`. It relies on esbuild, which has renamed
 * each local that had the name of a variable of its module.
 */
export function assignedIn(statement: Syntax): string[] {
  const nodes = nodesIn(statement);
  const locals = nodes
    .flatMap((node): Node[] =>
      isFunction(node) ? node.params : node.type === 'VariableDeclarator' ? [node.id] : [],
    )
    .flatMap((pattern) => namesIn(pattern.type === 'AssignmentPattern' ? pattern.left : pattern))
    .filter((name) => name !== declaredBy(statement));
  return nodes
    .flatMap((node) => (node.type === 'UpdateExpression' ? [node.argument] : targetOf(node)))
    .filter(({ type }) => type !== 'MemberExpression' && type !== 'VariableDeclaration')
    .flatMap((target) => namesIn(target))
    .filter((name) => !locals.includes(name));
}

function targetOf(node: Node): Node[] {
  const { type } = node;
  return type === 'AssignmentExpression' || type === 'ForInStatement' || type === 'ForOfStatement'
    ? [node.left]
    : [];
}

/** The text of `node`, with `replacements`. */
export function textOf(
  code: string,
  node: Pick<Syntax, 'start' | 'end'>,
  replacements: readonly Replacement[] = [],
): string {
  let text = '';
  let at = node.start;
  for (const replacement of replacements.toSorted((one, other) => one.start - other.start)) {
    text += code.slice(at, replacement.start) + replacement.text;
    at = replacement.end;
  }
  return text + code.slice(at, node.end);
}
