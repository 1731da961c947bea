import { expect, test } from 'vitest';
import { SourceText } from './source-text.ts';

const describeCall = (code: string) => new SourceText(code, 'a.tsx').describe(1, code.indexOf('on(x') + 1);

test.each([
  ['effect', 'useEffect(() => { bus.on(x, () => { return 1; }); }, [room]);'],
  ['effect', 'React.useEffect(() => { if (!room) return; bus.on(x, f); });'],
  ['mount', 'useEffect(() => { bus.on(x, f); }, []);'],
  ['mount', 'class A { ngOnInit() { bus.on(x, f); } }'],
  ['mount', 'function setup() { onMounted(() => bus.on(x, f)); }'],
  [undefined, 'useEffect(() => { bus.on(x, f); return () => bus.off(x, f); }, [room]);'],
  [undefined, 'useEffect(() => bus.on(x, f), [room]);'],
  [undefined, 'class A { connectedCallback() { bus.on(x, f); } disconnectedCallback() {} }'],
  [undefined, 'const A = { mounted() { bus.on(x, f); }, beforeUnmount() {} };'],
])('the missing clean-up is %s in %s', (expected, code) => {
  expect(describeCall(code).noCleanUp).toBe(expected);
});

test.each([
  [true, 'if (a) bus.on(x, f);'],
  [undefined, 'for (const x of all) bus.on(x, f);'],
  [undefined, 'all.forEach((x) => bus.on(x, f));'],
  [undefined, 'class A { stop = bus.on(x, f); }'],
])('running once for each module is %s of %s', (expected, code) => {
  expect(describeCall(code).oncePerModule).toBe(expected);
});
