/** Reads what a function closes over, through Node's inspector. It stays within the process, and opens no port. */
import type { Runtime, Session } from 'node:inspector';

/** The inspector reaches an object only by evaluation, so for a moment it hangs on Node's own `process`. */
const HANDOVER = 'pubscope.closure';

interface Answer {
  readonly result: Runtime.RemoteObject & Runtime.PropertyDescriptor[];
  readonly internalProperties?: Runtime.InternalPropertyDescriptor[];
}

/** A session on its own thread answers before `post` returns. */
function ask(session: Session, method: string, parameters: object): Answer {
  let answer: object | undefined;
  session.post(method, parameters, (_, result) => (answer = result));
  if (!answer) throw new Error(`${method} failed`);
  return answer as Answer;
}

/** Those of `names` in the nearest scope that has any. Empty outside Node. Throws where the inspector is forbidden. */
export function closureVariables(closure: object, names: readonly string[]): Map<string, unknown> {
  const found = new Map<string, unknown>();
  const inspector = globalThis.process?.getBuiltinModule?.('node:inspector');
  if (!inspector) return found;
  const session = new inspector.Session();
  const evaluate = (member: string): string | undefined =>
    ask(session, 'Runtime.evaluate', {
      expression: `process[Symbol.for('${HANDOVER}')].${member}`,
      silent: true,
    }).result.objectId;
  const propertiesOf = (objectId: string | undefined): Answer =>
    ask(session, 'Runtime.getProperties', { objectId, ownProperties: true });

  session.connect();
  try {
    Reflect.set(process, Symbol.for(HANDOVER), { closure, found });
    const scopes = propertiesOf(evaluate('closure')).internalProperties?.find(
      ({ name }) => name === '[[Scopes]]',
    );
    for (const { value: scope } of propertiesOf(scopes?.value?.objectId).result) {
      if (found.size > 0 || scope?.objectId === undefined || scope.description === 'Global') break;
      for (const { name, value } of propertiesOf(scope.objectId).result) {
        if (!value || !names.includes(name)) continue;
        ask(session, 'Runtime.callFunctionOn', {
          objectId: evaluate('found'),
          functionDeclaration: 'function (name, value) { this.set(name, value); }',
          arguments: [{ value: name }, { value: value.value, objectId: value.objectId }],
        });
      }
    }
    return found;
  } finally {
    Reflect.deleteProperty(process, Symbol.for(HANDOVER));
    session.disconnect();
  }
}
