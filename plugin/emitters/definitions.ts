/** Finds where a method is defined, and has the object that gets it handed to a hook once that is complete. */
import type { AssignmentExpression, Node } from 'oxc-parser';
import type { SourceFile } from '../source-file.ts';
import { allNodesAt, nodesAt } from './nodes-at.ts';

/** The text around an object that hands it to a hook, and has it as its value. */
export type HookCall = readonly [before: string, after: string];

const PARAMETERS = String.raw`(?:<[^(){}]*>)?\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const AS_METHOD = String.raw`(?<![.\w$]NAME)\s*${PARAMETERS}\s*(?::[^;{}]*)?\{`;
const AS_VALUE = String.raw`\s*[=:]\s*(?:async\s*)?(?:function\b|(?:${PARAMETERS}|[\w$]+)\s*=>)`;
const AS_DESCRIPTOR = String.raw`["'],\s*value:`;

/** The offsets at which the text seems to define a method of one of these names. */
export function definitionsOf(code: string, names: readonly string[]): number[] {
  const name = `(?:${names.join('|')})`;
  const pattern = new RegExp(
    `\\b${name}(?=${AS_METHOD.replace('NAME', name)}|${AS_VALUE}|${AS_DESCRIPTOR})`,
    'g',
  );
  return Array.from(code.matchAll(pattern), ({ index }) => index);
}

/** Does nothing where `offset` turns out not to be at a method's name. */
export function hookOwner(file: SourceFile, offset: number, call: HookCall): void {
  const [name, member, parent, ...outer] = nodesAt(file, offset);
  if (!name || !member || !parent) return;
  if (name.type === 'Literal' && name.start === offset - 1) {
    hookDescribedClass(file, offset, call);
    return;
  }
  if (name.type !== 'Identifier') return;
  if (member.type === 'MethodDefinition' && member.key === name) {
    const owner = member.static ? 'this' : 'this.prototype';
    file.insert(parent.start + 1, `static{${call.join(owner)}}`);
  } else if (member.type === 'Property' && member.key === name && parent.type === 'ObjectExpression') {
    file.wrap(parent, ...call);
  } else if (member.type === 'MemberExpression' && parent.type === 'AssignmentExpression') {
    const owner = ownerAssignedBy(file, parent);
    const last = owner && stepsAround(outer).findLast((step) => ownerAssignedBy(file, step) === owner);
    if (last) file.wrap(last, '', `,${call.join(owner)}`);
  }
}

/** Babel's `_createClass(Class, [{ key: 'emit', value }])`. */
function hookDescribedClass(file: SourceFile, offset: number, call: HookCall): void {
  const [, , , list, creation, parent] = allNodesAt(file, offset);
  if (list?.type !== 'ArrayExpression' || creation?.type !== 'CallExpression') return;
  const [Class, methods] = creation.arguments;
  if (Class?.type !== 'Identifier' || methods !== list) return;
  const hook = call.join(`${Class.name}.prototype`);
  const isValueUnused =
    parent?.type === 'ExpressionStatement' ||
    (parent?.type === 'SequenceExpression' && parent.expressions.at(-1) !== creation);
  // A statement must not begin with a bracket, which would continue a line that has no semicolon.
  if (isValueUnused) file.wrap(creation, '', `,${hook}`);
  else file.wrap(creation, '[', `,${hook}][0]`);
}

/** Of `Emitter.prototype.on = …`, `Emitter.prototype`. Only a path of plain names is safe to read again. */
function ownerAssignedBy({ code }: SourceFile, step: Node): string | undefined {
  if (step.type !== 'AssignmentExpression') return undefined;
  const { left }: AssignmentExpression = step;
  if (left.type !== 'MemberExpression') return undefined;
  const owner = code.slice(left.object.start, left.object.end);
  return /^[\w$.]+$/.test(owner) ? owner : undefined;
}

/** The expressions that the nearest block runs for their effects alone, in order. */
function stepsAround(outer: readonly Node[]): Node[] {
  const block = outer.find((node) => node.type === 'BlockStatement' || node.type === 'Program');
  const statements: Node[] = block?.body ?? [];
  const steps = statements.flatMap(stepsOf);
  // A minifier also moves steps into a condition, a loop's head or an arrow's body.
  const sequence = outer.find((node) => node.type !== 'AssignmentExpression');
  const nearest = sequence?.type === 'SequenceExpression' ? sequence.expressions.slice(0, -1) : [];
  return [...nearest, ...steps].toSorted((a, b) => a.end - b.end);
}

function stepsOf(node: Node): Node[] {
  if (node.type === 'ExpressionStatement') return partsOf(node.expression);
  if (node.type === 'ReturnStatement' && node.argument) return partsOf(node.argument).slice(0, -1);
  if (node.type === 'IfStatement') return partsOf(node.test).slice(0, -1);
  return [];
}

function partsOf(node: Node): Node[] {
  if (node.type === 'ParenthesizedExpression') return partsOf(node.expression);
  return node.type === 'SequenceExpression' ? node.expressions.flatMap(partsOf) : [node];
}
