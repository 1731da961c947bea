/**
 * React Compiler skips a function that holds syntax it does not support, such as `finally`, and reads any added call as
 * one that may change its arguments. So where it runs after the rewrites, the functions that it may compile are kept.
 */
import { type Node, type Span, Visitor } from 'oxc-parser';
import { allNodesAt } from '../emitters/nodes-at.ts';
import type { Guard } from '../guard.ts';

/** The compiler leaves alone a file that imports its runtime, as its own output does. */
const IS_COMPILED = /\bimport\s*\{\s*c\b[^}]*\}\s*from\s*["']react[/-]compiler-runtime["']/;
const HOOK_NAME = /^use([A-Z0-9]|$)/;
const OPTS_IN = /^use (memo|forget|memo if\(.*\))$/;
const OPTS_OUT = /^use no (memo|forget)$/;
const IS_FUNCTION = /^(Function(Declaration|Expression)|ArrowFunctionExpression)$/;
const SAME_VALUE = /^(Parenthesized|TSAs|TSSatisfies|TSNonNull)Expression$/;

/** `mode` is the compiler's option `compilationMode`. */
export const reactCompiler =
  (mode: string): Guard =>
  (file) => {
    if (IS_COMPILED.test(file.code) || hasDirective(file.program, OPTS_OUT)) return [];
    const functions: Node[] = [];
    const hooksAndJsx: Span[] = [];
    const addFunction = (node: Node): void => void functions.push(node);
    new Visitor({
      FunctionDeclaration: addFunction,
      FunctionExpression: addFunction,
      ArrowFunctionExpression: addFunction,
      JSXElement: (node) => void hooksAndJsx.push(node),
      JSXFragment: (node) => void hooksAndJsx.push(node),
      CallExpression(call) {
        if (HOOK_NAME.test(nameOf(call.callee))) hooksAndJsx.push(call);
      },
    }).visit(file.program);

    const outerNodes = (node: Node): Node[] => {
      const nodes = allNodesAt(file, node.start);
      return nodes.slice(nodes.indexOf(node) + 1).filter(({ type }) => !SAME_VALUE.test(type));
    };
    return functions.filter((node) => {
      if (hasDirective(node, OPTS_OUT)) return false;
      if (hasDirective(node, OPTS_IN)) return true;
      if (mode === 'annotation') return false;
      if (mode === 'all')
        return !outerNodes(node).some(({ type }) => IS_FUNCTION.test(type) || type === 'ClassBody');
      const usesReact = hooksAndJsx.some(({ start }) => node.start <= start && start < node.end);
      return usesReact && isComponentOrHook(node, outerNodes(node)[0]!);
    });
  };

function isComponentOrHook(node: Node, parent: Node): boolean {
  if (parent.type === 'CallExpression' && /^(memo|forwardRef)$/.test(nameOf(parent.callee))) return true;
  const holders = [Reflect.get(node, 'id'), ...['id', 'left', 'key'].map((key) => Reflect.get(parent, key))];
  return holders.map(nameOf).some((name) => /^[A-Z]/.test(name) || HOOK_NAME.test(name));
}

/** Of `React.useState`, `useState`. */
function nameOf(node: Node | null | undefined): string {
  if (node?.type === 'MemberExpression') return nameOf(node.property);
  return node?.type === 'Identifier' ? node.name : '';
}

function hasDirective(node: Node, pattern: RegExp): boolean {
  const block: Node = node.type === 'Program' ? node : Reflect.get(node, 'body');
  if (block?.type !== 'Program' && block?.type !== 'BlockStatement') return false;
  return block.body.some((each) => 'directive' in each && pattern.test(each.directive ?? ''));
}
