import type { CallExpression, Expression } from 'oxc-parser';
import type { SourceFile } from '../source-file.ts';

const STARTS_WITH_COMMA = /^(\s|\/\/[^\n]*\n|\/\*([^*]|\*(?!\/))*\*\/)*,/;

/** `emit` for `emit`, `bus.emit`, `bus['emit']` and `bus.emit.call`. Empty if the callee has no name. */
export function calledName(callee: Expression): string {
  if (callee.type === 'Identifier') return callee.name;
  // A compiler writes an imported function's call as `(0, module.emit)(…)`.
  if (callee.type === 'ParenthesizedExpression') return calledName(callee.expression);
  if (callee.type === 'SequenceExpression') return calledName(callee.expressions.at(-1)!);
  if (callee.type !== 'MemberExpression') return '';
  const { computed, object, property } = callee;
  if (computed) return property.type === 'Literal' ? String(property.value) : '';
  return property.name === 'call' || property.name === 'apply' ? calledName(object) : property.name;
}

export function addLastArgument(file: SourceFile, call: CallExpression, text: string): void {
  const last = call.arguments.at(-1);
  const needsComma = last !== undefined && !STARTS_WITH_COMMA.test(file.code.slice(last.end, call.end));
  file.insert(call.end - 1, needsComma ? `, ${text}` : text);
}
