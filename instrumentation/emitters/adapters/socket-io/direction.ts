/** A socket is two buses, whose names tell the direction. */
import { type Label, labelEmitter, labelOf } from '../../emitter-bus.ts';

const INCOMING = ' (incoming)';

export function labelIncoming(socket: object, name: string, rules?: Label['rules']): void {
  labelEmitter(socket, {
    name: labelOf(socket).name?.endsWith(INCOMING) ? undefined : name + INCOMING,
    rules,
  });
}

export function outgoingLabel(socket: object): Label {
  const { name = 'socket', rules } = labelOf(socket);
  return { name: `${name.replace(INCOMING, '')} (outgoing)`, rules };
}
