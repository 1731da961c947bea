/** A TypeScript file as Node itself runs it, with the types blanked. Undefined where Node cannot do that. */
export function stripTypes(text: string): string | undefined {
  const { stripTypeScriptTypes } = process.getBuiltinModule('node:module') as {
    stripTypeScriptTypes?: (text: string) => string;
  };
  // oxlint-disable-next-line typescript/unbound-method -- It is only put back.
  const { emitWarning } = process;
  try {
    // Node warns that the function is experimental, and the app's output must not change.
    process.emitWarning = () => {};
    return stripTypeScriptTypes?.(text);
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}
