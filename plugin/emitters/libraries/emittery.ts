import type { Library } from '../library.ts';

export const emittery: Library = {
  packages: ['emittery'],
  mark: 'emitSerial',
  method: 'emitSerial',
  body: /\bawait\b|\byield\b|\.apply\(/,
};
