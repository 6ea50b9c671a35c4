// Divides the core by what a start runs. Which functions ran decides only where code lies and when
// it is compiled, never what it does: each name is declared once, on one side, and the other side
// asks for it.
import { CORE, RARE } from './entry-files.js';
import { classIn, expressionOf, type Movable, movablesIn, stubOf } from './functions.js';
import {
  assignedIn,
  declaredBy,
  namesIn,
  type Replacement,
  statementsOf,
  type Syntax,
  textOf,
} from './syntax.js';

/** Functions, each by where it ends in the code. */
export interface Runs {
  readonly plain: ReadonlySet<number>;
  readonly usual: ReadonlySet<number>;
}

export interface Divided {
  /** Its `exports` are `names$`, which are public, and `share$`, which adds what parts import. */
  readonly first: string;
  readonly rare: string;
}

/** A statement at the top level of the core. */
interface Statement {
  readonly node: Syntax;
  readonly name: string | undefined;
  readonly mustStay: boolean;
  /** Its functions that every start runs. */
  readonly plain: readonly Movable[];
  /** Those that no usual start runs. */
  readonly rare: readonly Movable[];
}

/** A name among the exports, and the variable that it gives. */
type Export = readonly [name: string, local: string];

/** A shorter function, before minifying, costs no more than its stub. */
const WORTH_MOVING = 130;

/** What loads the other side, and so cannot move there. */
const LOADER = ['loadOnUse', 'unloaded'];

function exportIn(code: string, node: Syntax): Export[] {
  const [, name, local] = /^exports\.([\w$]+) = ([\w$]+);$/.exec(textOf(code, node)) ?? [];
  return name ? [[name, local!]] : [];
}

function objectOf(members: readonly Export[]): string {
  return `{ ${members.map(([name, local]) => `${name}: ${local}`).join(', ')} }`;
}

function classify(nodes: readonly Syntax[], runs: Runs): Statement[] {
  // The sides exchange values, not variables, so what mentions one that changes stays with it.
  const declared = new Set(nodes.map(declaredBy));
  const changing = new Set(nodes.flatMap(assignedIn).filter((name) => declared.has(name)));
  changing.add('exports');
  return nodes.map((node) => {
    const name = declaredBy(node);
    if (!name && node.type === 'VariableDeclaration')
      throw new Error(`At the top level, declare one name a statement, not ${namesIn(node)}`);
    const mustStay =
      !name || LOADER.includes(name) || namesIn(node).some((used) => changing.has(used));
    const movables = name ? movablesIn(node, name) : [];
    const isRare = ({ node: { start, end } }: Movable): boolean =>
      !mustStay && !runs.usual.has(end) && end - start > WORTH_MOVING;
    const plain = movables.filter((movable) => runs.plain.has(movable.node.end));
    return { node, name, mustStay, plain, rare: movables.filter(isRare) };
  });
}

/** What `names` lead to, without going into a rare function. */
function reachedFrom(names: readonly string[], all: readonly Statement[]): Set<Statement> {
  const byName = new Map(all.map((statement) => [statement.name, statement]));
  const reached = new Set(all.filter(({ name, mustStay }) => mustStay || names.includes(name!)));
  for (const { node, rare } of reached) {
    const skipped = rare.map((movable) => movable.node);
    for (const name of namesIn(node, skipped)) if (byName.has(name)) reached.add(byName.get(name)!);
  }
  return reached;
}

/** V8 compiles a function in parentheses at once. Any other it scans, and parses again when called. */
function hinted(code: string, movable: Movable): string {
  return `(${expressionOf(code, movable)})`;
}

/** A statement of the first file: rare functions leave stubs, and plain ones are hinted. */
function rewrite(code: string, { node, name, plain, rare }: Statement): string {
  if (plain[0]?.node === node) return `var ${name} = ${hinted(code, plain[0])};`;
  const replacements: Replacement[] = rare.map((movable) =>
    stubOf(movable, `rare$.${keyOf(movable)}`),
  );
  let after = '';
  for (const movable of classIn(node)?.superClass === null ? plain : []) {
    const { method } = movable;
    if (method?.type !== 'MethodDefinition' || method.static) continue;
    replacements.push({ ...method, text: '' });
    after += `\n${name}.prototype.${textOf(code, method.key as Syntax)} = ${hinted(code, movable)};`;
  }
  return textOf(code, node, replacements) + after;
}

/** Two functions of one statement may have one name, but not one place. */
function keyOf({ name, node }: Movable): string {
  return node.type === 'FunctionDeclaration' ? `${name}$` : `${name}$${node.start.toString(36)}`;
}

export function divide(code: string, publicNames: readonly string[], runs: Runs): Divided {
  const nodes = statementsOf(code).filter((node) => !('directive' in node));
  const exported = nodes.flatMap((node) => exportIn(code, node));
  const published = exported.filter(([name]) => publicNames.includes(name));
  const all = classify(
    nodes.filter((node) => exportIn(code, node).length === 0),
    runs,
  );
  const reached = reachedFrom(
    published.map(([, local]) => local),
    all,
  );
  const kept = all.filter((statement) => reached.has(statement));
  const moved = all.filter((statement) => !reached.has(statement));
  const stubbed = kept.flatMap(({ rare }) => rare);

  const keptNames = new Set(kept.map(({ name }) => name));
  const ofFirst = exported.filter(([, local]) => keptNames.has(local));
  const ofRare = exported.filter(([, local]) => !keptNames.has(local));
  const borrowed = [...new Set([...moved, ...stubbed].flatMap(({ node }) => namesIn(node)))]
    .filter((local) => keptNames.has(local))
    .map((local): Export => {
      const isTaken = exported.some(([name, other]) => name === local && other !== local);
      return [isTaken ? `${local}$$` : local, local];
    });
  const shared = [...new Map([...ofFirst, ...borrowed])];

  // A function that becomes a variable is no longer hoisted.
  const isHoisted = ({ node, plain }: Statement): boolean => plain[0]?.node === node;
  const ordered = [...kept.filter(isHoisted), ...kept.filter((each) => !isHoisted(each))];
  const bodies = stubbed.map((movable): Export => [keyOf(movable), expressionOf(code, movable)]);
  return {
    first: `'use strict';
      ${ordered.map((statement) => rewrite(code, statement)).join('\n')}
      var rare$ = loadOnUse('./${RARE}');
      exports.names$ = ${objectOf(published)};
      exports.share$ = () => Object.setPrototypeOf(Object.assign(exports, ${objectOf(shared)}), rare$);`,
    rare: `'use strict';
      const ${objectOf(borrowed)} = require('${CORE}');
      ${moved.map(({ node }) => textOf(code, node)).join('\n')}
      Object.assign(exports, ${objectOf([...ofRare, ...bodies])});`,
  };
}
