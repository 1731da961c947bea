import { classOf } from '../../../capture/class-of.ts';
import { inheritedValue } from '../../../capture/own-value.ts';
import { isFunction, isObject } from '../../members.ts';
import { closureVariables } from './closure-variables.ts';
import type { Framework } from '../framework.ts';
import { watchFailures } from './swallowed-errors.ts';

const CALLS_METHOD =
  /\.wrapFunctionInTryCatchBlocks\(|[iI]nstance\[(?:methodKey|listenerMethodKey)\]\.call\(/;
/** The second pair is that of a provider with request scope. */
const VARIABLES = ['instance', 'methodKey', 'eventListenerInstance', 'listenerMethodKey'];

/** For `@OnEvent`, NestJS listens with a closure over the provider and the name of its method. */
export const nest: Framework = ({ listener, source }) => {
  if (!CALLS_METHOD.test(source)) return undefined;
  const variables = closureVariables(listener, VARIABLES);
  const provider = variables.get('instance') ?? variables.get('eventListenerInstance');
  const key = variables.get('methodKey') ?? variables.get('listenerMethodKey');
  if (!isObject(provider) || typeof key !== 'string') return undefined;
  const subscriber = inheritedValue(provider, key);
  if (!isFunction(subscriber)) return undefined;
  watchFailures(subscriber);
  const owner = classOf(provider).name;
  return { subscriber, context: provider, name: owner === undefined ? key : `${owner}.${key}` };
};
