import { transformSync } from '@babel/core';
import compiler from 'babel-plugin-react-compiler';
import { expect, test } from 'vitest';
import { guardsFor } from '../plugin/guards/index.ts';
import { transform } from '../plugin/transform.ts';

/** Each function holds something for every rewrite that the app's code gets. */
const BODY = `const cartBus = new Emitter();
  const load = async () => { cartBus.emit(await props.get()); };
  useEffect(() => { load(); }, [load]);
  return <p onClick={load} />;`;

/** The compiler's output, and what it says of each function that it takes up. */
function compile(code, compilationMode) {
  const events = [];
  const logEvent = (_, { kind, fnLoc, memoSlots, memoBlocks, memoValues }) =>
    events.push({ kind, line: fnLoc?.start.line, memoSlots, memoBlocks, memoValues });
  const { code: output } = transformSync(code, {
    filename: '/app/a.js',
    configFile: false,
    parserOpts: { plugins: ['jsx'] },
    plugins: [[compiler, { compilationMode, logger: { logEvent } }]],
  });
  return { output, events };
}

const rewrite = (code, mode) =>
  transform('/app/a.js', code, { configure: { stackDepth: 0 } }, expect.fail, undefined, guardsFor(mode))
    ?.code ?? code;

test.each([
  ['infer', 'export default function Cart(props) { BODY }'],
  ['infer', 'export const Cart = ((props) => { BODY });'],
  ['infer', 'function useCart(props) { BODY }'],
  ['infer', 'export default memo((props) => { BODY });'],
  ['infer', 'export default React.forwardRef(function (props, ref) { BODY });'],
  ['infer', 'function make() { function Cart(props) { BODY } return Cart; }'],
  ['infer', 'function cart(props) { "use memo"; BODY }'],
  ['annotation', 'function Cart(props) { "use memo"; BODY }'],
  ['all', 'const cart = (props) => { BODY };'],
])('in mode %s, `%s` is compiled as without the rewrites', (mode, form) => {
  const code = form.replace('BODY', BODY);
  const expected = compile(code, mode).events;
  expect(expected).toMatchObject([{ kind: 'CompileSuccess' }]);
  expect(compile(rewrite(code, mode), mode).events).toEqual(expected);
  expect(compile(rewrite(code, undefined), mode).events).not.toEqual(expected);
});

test.each([
  ['infer', 'function cart(props) { BODY }'],
  ['infer', 'async function Fetch() { await 0; }'],
  ['infer', 'function Cart(props) { "use no memo"; BODY }'],
  ['infer', '"use no memo"; function Cart(props) { BODY }'],
  ['infer', 'import { c as _c } from "react/compiler-runtime"; function Cart(props) { BODY }'],
  ['annotation', 'function Cart(props) { BODY }'],
  ['all', 'class Cart { render(props) { BODY } }'],
])('in mode %s, `%s` is not compiled, and so is rewritten', (mode, form) => {
  const code = form.replace('BODY', BODY);
  expect(rewrite(code, mode)).toContain('asyncCall');
  expect(rewrite(code, mode)).toBe(rewrite(code, undefined));
  expect(compile(code, mode).output).not.toContain('$[0]');
});
