import { IDENTITIES } from './wire/protocol.ts';

/** The same for one function, whatever `this` it was given. */
export const functionOf = (handler: number): number => handler % IDENTITIES;
