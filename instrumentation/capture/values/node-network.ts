import { ownValue } from '../own-value.ts';
import { fields, ownerOf, type ValueReader } from './value-reader.ts';

/**
 * A member that only one of Node's classes has, then the fields to show. Not `headers` or `remoteAddress`:
 * their getters keep what they compute on the object.
 */
const CLASSES = [
  '_addHeaderLine method url statusCode', // IncomingMessage
  '_deferToConnect method host path', // ClientRequest
  'assignSocket statusCode req', // ServerResponse
  '_getpeername readyState bytesRead', // Socket
  '_listen2 listening', // Server
  'createPushResponse statusCode req', // Http2ServerResponse
  'httpVersionMajor method url', // Http2ServerRequest
  'rstCode id closed', // Http2Stream
  'goaway closed', // Http2Session
];

export const nodeNetwork: ValueReader = (prototype) => {
  for (const row of CLASSES) {
    const [member, ...keys] = row.split(' ');
    const owner = ownerOf(prototype, member!);
    if (owner) return (object, className) => fields(className, pick(object, owner, keys));
  }
  return undefined;
};

function pick(object: object, owner: object, keys: readonly string[]): object {
  const shown: Record<string, unknown> = {};
  for (const key of keys) {
    const value: unknown = ownValue(object, key) ?? Reflect.get(owner, key, object);
    if (value === undefined || value === '') continue;
    // A query may hold a secret under any name.
    shown[key] = typeof value === 'string' ? value.replace(/\?.*/, '?…') : value;
  }
  return shown;
}
