import { privateSlot } from './private-slot.ts';

/** Makes each emitter's state on first use. It lives as long as the emitter, and no longer. */
export function perEmitter<Self extends object, State>(make: (self: Self) => State): (self: Self) => State {
  const states = privateSlot<State>();
  return (self) => {
    let state = states.get(self);
    if (!state) {
      state = make(self);
      states.set(self, state);
    }
    return state;
  };
}
