// The functions of the core that can be written elsewhere and still do the same.
import type { ClassExpression, Function as FunctionNode } from 'estree';
import {
  childrenOf,
  declaredBy,
  isFunction,
  nodesIn,
  type Replacement,
  statementsOf,
  type Syntax,
  textOf,
} from './syntax.js';

export interface Movable {
  readonly node: Syntax<FunctionNode>;
  /** For stack traces. */
  readonly name: string;
  /** The member of a class or object that it is the method of. */
  readonly method?: Syntax;
}

/** The class of `var Name = class {}`. */
export function classIn(statement: Syntax): Syntax<ClassExpression> | undefined {
  const value = statement.type === 'VariableDeclaration' && statement.declarations[0]!.init;
  return value && value.type === 'ClassExpression' ? (value as Syntax<ClassExpression>) : undefined;
}

/** esbuild writes `var A = class _A {}` for a class that mentions itself; `A` is seen everywhere. */
export function withoutInnerClassNames(code: string): string {
  const replacements = statementsOf(code).flatMap((statement) => {
    const id = classIn(statement)?.id;
    if (!id) return [];
    const nodes = nodesIn(statement);
    // These run before the variable is set.
    if (nodes.some(({ type }) => type === 'StaticBlock' || type === 'PropertyDefinition'))
      return [];
    return nodes
      .filter((node) => node.type === 'Identifier' && node.name === id.name)
      .map((node) => ({ ...node, text: node === id ? '' : declaredBy(statement)! }));
  });
  return textOf(code, { start: 0, end: code.length }, replacements);
}

/** The functions in `node` that see only the top-level scope. */
export function movablesIn(node: Syntax, name: string, method?: Syntax): Movable[] {
  if (isFunction(node)) {
    const isTied = nodesIn(node).some(({ type }) => /^(Super|PrivateId|MetaProperty)/.test(type));
    const seesItself = node.type === 'FunctionExpression' && node.id;
    return isTied || seesItself || node.async || node.generator ? [] : [{ node, name, method }];
  }
  if (node.type === 'MethodDefinition' || node.type === 'Property') {
    if (node.key.type !== 'Identifier' || node.computed) return [];
    if (node.kind !== 'method' && node.kind !== 'init') return [];
    const isMethod = node.type === 'MethodDefinition' || node.method;
    const value = node.value as Syntax;
    return movablesIn(value, `${name}_${node.key.name}`, isMethod ? node : undefined);
  }
  const hasScope = /^(StaticBlock|PropertyDefinition)/.test(node.type);
  if (hasScope || (node.type === 'ClassExpression' && node.id)) return [];
  return childrenOf(node).flatMap((child) => movablesIn(child, name));
}

/** The function as an expression. It has no name, so its name still means the one variable. */
export function expressionOf(code: string, { node }: Movable): string {
  const text = textOf(code, node);
  return node.type === 'ArrowFunctionExpression'
    ? text
    : `function${text.slice(text.indexOf('('))}`;
}

/** Takes the place of a function, and calls `target`. */
export function stubOf({ node, method }: Movable, target: string): Replacement {
  const usesThis = nodesIn(node).some(({ type }) => type === 'ThisExpression');
  const call = `${target}${usesThis ? '.apply(this, args)' : '(...args)'}`;
  const head = method ? '' : `function ${declaredBy(node) ?? ''}`;
  const isArrow = node.type === 'ArrowFunctionExpression';
  const text = isArrow ? `(...args) => ${call}` : `${head}(...args) { return ${call}; }`;
  return { start: node.start, end: node.end, text };
}
