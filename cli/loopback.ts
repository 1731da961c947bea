import { once } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { failing, UsageError } from './usage-error.ts';

/** The value of `--port`. Without one it is 0, with which the system picks a free port. */
export function portOf(value: unknown = '0'): number {
  const text = String(value);
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new UsageError(`--port must be a number up to 65535, not "${text}"`);
  return Number(text);
}

/** Resolves to the server's URL. */
export async function listenOnLoopback(server: Server, port: number): Promise<string> {
  await once(server.listen(port, '127.0.0.1'), 'listening').catch(failing(`listen on port ${port}`));
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

/** A web page can point a name of its own at loopback, and would then be able to read the trace. */
export const namesLoopback = ({ headers }: IncomingMessage): boolean =>
  /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(headers.host ?? '');
