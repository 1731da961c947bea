import { checkedApart, checkOptions, is, isBoolean, isText } from '../options/check-option.ts';
import type { RedactOptions } from '../redact/rules.ts';

type MethodNames = string | readonly string[];

export interface Methods {
  publish: MethodNames;
  subscribe: MethodNames;
  unsubscribe?: MethodNames | undefined;
  once?: MethodNames | undefined;
}

export interface TraceOptions {
  /** The bus's label in the trace. Default: the name of its class. */
  name?: string | undefined;
  /** The first argument is the event's name, as in `emit(name, ...args)`. Default: true unless the publish method is `publish` or `next`. */
  named?: boolean | undefined;
  /** The bus's methods, if it is not recognised. */
  methods?: Methods | undefined;
  /** Redaction rules for this bus's payloads, on top of the configured ones. */
  redact?: RedactOptions | undefined;
}

export const toList = (names: MethodNames | undefined): readonly string[] => [names ?? []].flat();

export function checkTraceOptions(options: TraceOptions): void {
  checkOptions(
    options,
    { name: is('a string', isText), named: isBoolean, methods: checkedApart, redact: checkedApart },
    'options',
  );
  const { methods } = options;
  if (methods === undefined) return;
  const names = is('a method name or an array of them', (value) => [value].flat().every(isText));
  checkOptions(
    methods,
    { publish: names, subscribe: names, unsubscribe: names, once: names },
    'options.methods',
  );
  for (const role of ['publish', 'subscribe'] as const) {
    if (toList(methods[role]).length === 0)
      throw new TypeError(`pubscope: options.methods.${role} is required`);
  }
}
