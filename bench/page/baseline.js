/** The library to compare with. Under `--against`, bench/build-baseline.mjs supplies a module in place of this one. */
export const baseline = null;
