/** OpenTelemetry's names for what Pubscope records, for live spans and converted ones alike. */
import type { Outcome } from '../format.ts';

export type Attributes = Record<string, string | number | boolean | undefined>;

/** `send` for a publish, `process` for a delivery. */
export type Operation = 'send' | 'process';

export interface CodePlace {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export const SCOPE_NAME = 'pubscope';

export const spanName = (operation: Operation, event: string): string => `${operation} ${event}`;

export const messagingAttributes = (operation: Operation, event: string, bus: string): Attributes => ({
  'messaging.system': 'pubscope',
  'messaging.operation.name': operation,
  'messaging.operation.type': operation,
  'messaging.destination.name': event,
  'pubscope.bus': bus,
});

export function codeAttributes(place: CodePlace | null | undefined): Attributes {
  if (!place?.file) return {};
  return {
    'code.function.name': place.name || undefined,
    'code.file.path': place.file,
    'code.line.number': place.line || undefined,
    'code.column.number': place.column || undefined,
  };
}

/** `payload` is JSON text. */
export const publishAttributes = (known: {
  payload?: string | undefined;
  droppedDeliveries?: number;
}): Attributes => ({
  'pubscope.payload': known.payload,
  'pubscope.dropped_deliveries': known.droppedDeliveries || undefined,
});

export const deliveryAttributes = (subscriber: string, outcome: Outcome, errorName?: string): Attributes => ({
  'messaging.destination.subscription.name': subscriber,
  'pubscope.outcome': outcome,
  'error.type': errorName,
});

const frameLine = ({ name, file, line, column }: CodePlace): string =>
  `    at ${name || '<anonymous>'} (${file}:${line}:${column})`;

/** For the span's `exception` event. */
export function exceptionAttributes(name: string, message: string, stack: readonly CodePlace[]): Attributes {
  const lines = [`${name}: ${message}`, ...stack.map(frameLine)];
  return {
    'exception.type': name,
    'exception.message': message,
    'exception.stacktrace': lines.join('\n'),
  };
}
