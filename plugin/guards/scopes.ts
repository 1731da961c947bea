/** Added text names `globalThis` and variables of its own. These guards find where a name could mean something else. */
import type { CallExpression, Node } from 'oxc-parser';
import { allNodesAt } from '../emitters/nodes-at.ts';
import type { Guard } from '../guard.ts';
import type { SourceFile } from '../source-file.ts';

const WITH = /with(?<=(?:^|[;{}):]|\*\/|\belse|\bdo)\s*with)\s*(?:\(|\/[/*])/gm;
const EVAL = /eval(?<![\w$.]eval)[\s)]*\(/g;
const HOLDS_VARS = /^(Function(Declaration|Expression)|ArrowFunctionExpression|StaticBlock|Program)$/;
const IS_PATTERN = /^(ObjectPattern|ArrayPattern|RestElement|TSParameterProperty)$/;

/** The nodes around each match, innermost first. Only a match has the file parsed. */
const nodesAtMatches = (file: SourceFile, pattern: RegExp): Node[][] =>
  Array.from(file.code.matchAll(pattern), ({ index }) => allNodesAt(file, index));

const scopeIn = (outer: readonly Node[]): Node => outer.find(({ type }) => HOLDS_VARS.test(type))!;

export const withStatements: Guard = (file) =>
  nodesAtMatches(file, WITH).flatMap(([node]) =>
    node?.type === 'WithStatement'
      ? {
          start: node.object.end,
          end: node.end,
          reason: 'a `with` statement can give any name another meaning',
        }
      : [],
  );

export const shadowedGlobalThis: Guard = (file) =>
  scopesDeclaring(file, 'globalThis').map(({ start, end }) => ({
    start,
    end,
    reason: 'the code there declares its own `globalThis`',
  }));

/** In a script, the text that `eval` runs can declare variables in the function that calls it. */
export const directEval: Guard = (file) =>
  nodesAtMatches(file, EVAL).flatMap((nodes) => {
    const call = nodes.find(({ type }) => type !== 'Identifier' && type !== 'ParenthesizedExpression');
    if (!call || !isDirectEval(call) || file.program.sourceType === 'module') return [];
    const [text] = call.arguments;
    if (!text || (text.type === 'Literal' && !String(text.value).includes('globalThis'))) return [];
    const { start, end } = scopeIn(nodes);
    return { start, end, reason: 'a direct `eval` can declare any name' };
  });

export function isDirectEval(node: Node): node is CallExpression {
  if (node.type !== 'CallExpression') return false;
  let { callee } = node;
  while (callee.type === 'ParenthesizedExpression') callee = callee.expression;
  return callee.type === 'Identifier' && callee.name === 'eval';
}

/** The functions, or the whole file, in which a variable of this name is declared. */
export function scopesDeclaring(file: SourceFile, name: string): Node[] {
  // The usual ways to read a variable are ruled out by their text, which spares most libraries the parser.
  const mayDeclare = String.raw`${name}(?<!(?:[\w$]|[^.]\.|(?:typeof|[?=|&])\s*)${name})(?![\w$]|\s*[.[]|\(["'])`;
  return nodesAtMatches(file, new RegExp(mayDeclare, 'g')).flatMap((nodes) =>
    nodes[0]?.type === 'Identifier' && nodes[0].name === name ? (scopeOfBinding(nodes) ?? []) : [],
  );
}

/** Undefined if the first node declares nothing. A block's variable counts for its whole function. */
function scopeOfBinding([node, ...outer]: readonly Node[]): Node | undefined {
  const [parent, grandparent] = outer;
  if (!node || !parent) return undefined;
  const isPartOfPattern =
    IS_PATTERN.test(parent.type) ||
    (parent.type === 'AssignmentPattern' && parent.left === node) ||
    (parent.type === 'Property' && parent.value.start === node.start);
  if (isPartOfPattern) return scopeOfBinding(outer);
  if ([parent, grandparent].some((each) => each && 'declare' in each && each.declare)) return undefined;
  if ('id' in parent && parent.id === node) {
    return scopeIn(parent.type === 'FunctionDeclaration' ? outer.slice(1) : outer);
  }
  const isBinding =
    ('params' in parent && parent.params.some((each) => each === node)) ||
    (parent.type === 'CatchClause' && parent.param === node) ||
    (/^Import\w*Specifier$/.test(parent.type) && 'local' in parent && parent.local.start === node.start);
  return isBinding ? scopeIn(outer) : undefined;
}
