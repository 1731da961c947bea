import type { Program } from 'oxc-parser';

/** Directives such as 'use client', and comments such as `@jsxImportSource`, count only while they come first. */
export function endOfPrologue({ body }: Program): number | undefined {
  const first = body.find((statement) => !('directive' in statement && statement.directive));
  if (!first) return undefined;
  // Decorators may stand before `export`, and so outside their statement's span.
  const declared = 'declaration' in first ? first.declaration : undefined;
  const [decorator] = declared?.type === 'ClassDeclaration' ? declared.decorators : [];
  return Math.min(first.start, decorator?.start ?? Infinity);
}
