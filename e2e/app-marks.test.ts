import { expect, test } from 'vitest';
import { markAppCalls } from '../plugin/rewrites/mark-app-calls.ts';
import { transform } from '../plugin/transform.ts';
import { withoutMarks } from '../preload/app-texts.ts';

test.for([`() => bus.emit('saved', 1)`, `() => bus.emit()`, `() => bus.on('a', () => bus.off('b'))`])(
  'without its marks, %s is the text that is on disk',
  (code) => {
    const marked = transform('/app/main.js', code, {}, expect.fail, [markAppCalls]).code;
    expect(marked).not.toBe(code);
    expect(withoutMarks(marked)).toBe(code);
  },
);
