/** With `stackDepth: 0`, marks the app's calls that may publish or subscribe: see hooks/marked-calls.ts. */
import { createHash } from 'node:crypto';
import { type CallExpression, type Expression, type Span, Visitor } from 'oxc-parser';
import { BUS_METHODS } from '../../trace/vocabulary.ts';
import { HOOKS, type Rewrite } from '../rewrite.ts';
import type { SourceFile } from '../source-file.ts';
import { addLastArgument, calledName } from './calls.ts';

const MENTIONS_METHOD = new RegExp(`\\b_?(${BUS_METHODS.join('|')})\\b`);
const IS_METHOD = new RegExp(`^[$_]?(${BUS_METHODS.join('|')})$`);

export const markCalls: Rewrite = (file, options) => {
  const isWanted = options.configure?.stackDepth === 0 && file.packageName === undefined;
  if (!isWanted || !MENTIONS_METHOD.test(file.code)) return;
  // A link of an optional chain cannot be wrapped alone, or the rest would no longer be skipped with it.
  const wholeChains = new Map<Span, Span>();
  const markTextOf = markTexts(file);
  let decoratorDepth = 0;
  new Visitor({
    Decorator: () => void decoratorDepth++,
    'Decorator:exit': () => void decoratorDepth--,
    ChainExpression(chain) {
      for (let link: Expression | undefined = chain.expression; link; link = previousLink(link)) {
        wholeChains.set(link, chain);
      }
    },
    CallExpression(call) {
      if (decoratorDepth > 0 || !IS_METHOD.test(calledName(call.callee))) return;
      file.together(() => mark(file, call, wholeChains.get(call) ?? call, markTextOf(call)));
    },
  }).visit(file.program);
};

/**
 * Tells a file's calls apart by their text and not by their place. Fast Refresh drops a component's state when the text
 * of a `useState` argument changes, which a place would at every edit above it.
 */
function markTexts({ code }: SourceFile): (call: Span) => string {
  const counts = new Map<string, number>();
  return ({ start, end }) => {
    const hash = createHash('sha256').update(code.slice(start, end)).digest('hex').slice(0, 6);
    const count = counts.get(hash) ?? 0;
    counts.set(hash, count + 1);
    return `${hash}${count}`;
  };
}

/** `bus.emit(a)` becomes `Array.of(bus.emit(a, ...beginCall), endCall).at(0)`, which has the same `this` and value. */
function mark(file: SourceFile, call: CallExpression, whole: Span, text: string): void {
  const begin = `...(${HOOKS} ? ${HOOKS}.beginCall\`${text}\` : [])`;
  addLastArgument(file, call, begin);
  // It begins with a name, so a line before it needs no semicolon.
  file.wrap(whole, ' globalThis.Array.of(', `, ${HOOKS}?.endCall('${text}')).at(0)`);
}

function previousLink(link: Expression): Expression | undefined {
  if (link.type === 'CallExpression') return link.callee;
  if (link.type === 'MemberExpression') return link.object;
  return link.type === 'TSNonNullExpression' ? link.expression : undefined;
}
