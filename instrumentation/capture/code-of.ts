import { fingerprint, UNKNOWN_CODE } from '../../trace/source/code-fingerprint.ts';

export const sourceOf = (code: unknown): string => Function.prototype.toString.call(code);

export const isNative = (code: unknown): boolean => /\[native code]\s*}$/.test(sourceOf(code).slice(-40));

/** The fingerprint by which a reader finds where a function or class is defined. */
export const codeOf = (code: unknown, correct = (text: string) => text): string =>
  isNative(code) ? UNKNOWN_CODE : fingerprint(correct(sourceOf(code)));
