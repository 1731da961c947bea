/** What the user types for a bus: an expression, and perhaps a comma and the options of `traceEmitter`. */

export const nameOf = (expression: string): string => expression.split(/,\s*\{/, 1)[0]!.trim();

const PATH = /^[\w$]+(?:\??\.[\w$]+|\[(?:\d+|'[^']*'|"[^"]*")\])*$/;
/** `$0` and `$_` are the Console's, and mean something else by the next load. */
const CONSOLE_VALUE = /^\$[0-4_](?![\w$])/;
const CALL_OR_CHANGE = /[(`=]|\+\+|--/;

/** Whether it only reads properties, so that it can be evaluated unasked, and again until it has a value. */
export const isRepeatable = (expression: string): boolean =>
  PATH.test(nameOf(expression)) && !CONSOLE_VALUE.test(expression) && !CALL_OR_CHANGE.test(expression);
