/** A `handler` is the number of a function, plus that of its `this` times this. Two of these fit in one safe integer. */
export const IDENTITIES = 2 ** 26;

/** The same for one function, whatever `this` it was given. */
export const functionOf = (handler: number): number => handler % IDENTITIES;
