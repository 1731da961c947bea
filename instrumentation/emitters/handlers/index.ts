/** Looks through the listener that a framework subscribes, to the handler that the app wrote. */
import { UNKNOWN_CODE } from '../../../trace/source/code-fingerprint.ts';
import { codeOf, sourceOf } from '../../capture/code-of.ts';
import { inheritedValue } from '../../capture/own-value.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { StackNode } from '../../recorder/stacks/stack-node.ts';
import { functionName } from '../../recorder/subscription.ts';
import { definitionStack } from '../definition-stack.ts';
import { isFunction } from '../members.ts';
import type { DomListening, Framework, Handler } from './framework.ts';
import { lit } from './lit.ts';
import { nest } from './nest/nest.ts';
import { preact } from './preact.ts';
import { vue } from './vue.ts';

const FRAMEWORKS: readonly Framework[] = [lit, vue, preact, nest];

/** Every wrapper gives itself away within this much of its text. */
const MAX_SOURCE = 1500;

export interface FoundHandler extends Pick<Handler, 'subscriber' | 'context'> {
  /** The same for all closures of one piece of code. */
  readonly definition: StackNode;
}

/** Undefined for a listener that is no known wrapper. */
export function handlerBehind(listener: object, dom?: DomListening): FoundHandler | undefined {
  try {
    const called = isFunction(listener) ? listener : inheritedValue(listener, 'handleEvent');
    if (!isFunction(called)) return undefined;
    const wrapping = { listener, dom, source: sourceOf(called).slice(0, MAX_SOURCE) };
    for (const framework of FRAMEWORKS) {
      const handler = framework(wrapping);
      if (handler) return withDefinition(handler);
    }
  } catch {
    // The wrapper is recorded as it is.
  }
  return undefined;
}

function withDefinition({ subscriber, context, name, isHidden }: Handler): FoundHandler {
  const code = isHidden ? UNKNOWN_CODE : codeOf(subscriber, recorder.settings.correctText);
  return { subscriber, context, definition: definitionStack(name ?? functionName(subscriber) ?? '', code) };
}
