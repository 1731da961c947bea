import type { Node } from 'oxc-parser';
import type { SourceFile } from '../source-file.ts';

const SAME_VALUE = new Set([
  'ParenthesizedExpression',
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
]);
/** Functions whose result is their argument, or a box for it. */
const PASSES_ON = /^(traceEmitter|freeze|markRaw|reactive|ref|shallowRef|useRef)$/;
/** What compilers make of a class's field: `_defineProperty(this, 'events', value)`. */
const DEFINES_FIELD = /^_+(defineProperty|define_property|publicField)\d*$/;

function nameOf(node: Node | undefined): string | undefined {
  if (node?.type === 'Identifier' || node?.type === 'PrivateIdentifier') return node.name;
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  return node?.type === 'MemberExpression' ? keyOf(node.property, node.computed) : undefined;
}

const keyOf = (key: Node, isComputed: boolean): string | undefined =>
  isComputed && key.type !== 'Literal' ? undefined : nameOf(key);

/** Of `cart/index.ts`, `cart`. */
const nameOfFile = ({ path }: SourceFile): string | undefined =>
  /([^/.]+)\.[^/]*$/.exec(path.replace(/\/index(?=\.[^/]*$)/, ''))?.[1];

function passesOn(parent: Node, value: Node): boolean {
  if (parent.type === 'LogicalExpression') return parent.right === value;
  if (parent.type === 'ConditionalExpression') return parent.test !== value;
  if (parent.type !== 'CallExpression') return SAME_VALUE.has(parent.type);
  return parent.arguments[0] === value && PASSES_ON.test(nameOf(parent.callee) ?? '');
}

/** The name of the variable, field or file that is given a value. `outer` are the nodes around it, innermost first. */
export function holderOf(
  file: SourceFile,
  value: Node,
  [parent, ...outer]: readonly Node[],
): string | undefined {
  if (!parent) return undefined;
  if (passesOn(parent, value)) return holderOf(file, parent, outer);
  switch (parent.type) {
    case 'VariableDeclarator':
      return nameOf(parent.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern': {
      const name = nameOf(parent.left);
      return name === 'exports' || name === 'default' ? nameOfFile(file) : name;
    }
    case 'Property':
    case 'PropertyDefinition':
    case 'AccessorProperty':
      return keyOf(parent.key, parent.computed);
    case 'ExportDefaultDeclaration':
      return nameOfFile(file);
    case 'CallExpression':
      return DEFINES_FIELD.test(nameOf(parent.callee) ?? '')
        ? keyOf(parent.arguments[1] ?? value, true)
        : undefined;
    default:
      return undefined;
  }
}
