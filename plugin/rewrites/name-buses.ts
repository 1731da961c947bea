import type { Node } from 'oxc-parser';
import { holderOf } from '../emitters/holder-of.ts';
import { heldCall } from '../emitters/hook-call.ts';
import { isExcluded } from '../emitters/is-excluded.ts';
import { isLibrary } from '../emitters/is-library.ts';
import { nodesAt } from '../emitters/nodes-at.ts';
import type { Rewrite } from '../rewrite.ts';
import type { SourceFile } from '../source-file.ts';

const BUS_CLASS = String.raw`\w*(?:Emitter\d?|Emittery|Subject|Bus|EventAggregator|EventTarget|Evented|PubSub)`;
/** Only functions that make a bus are wrapped, since compilers look for their own macros as they were written. */
const FACTORY = String.raw`mitt|createNanoEvents|(?:create|make)\w*(?:Emitter|Bus|Events|Subject|Hub|PubSub)`;
const DEFAULT_IMPORT = /\b([\w$]+)(?:\s*,\s*\{[^}]*\})?(?:\s+from\s*|\s*=\s*require\()["']mitt["']/;
const RENAMED_IMPORT = /\bcreateNanoEvents(?:\s+as\s|\s*:)\s*([\w$]+)/;
/** Backbone's way to make a bus, as in `_.extend({}, Backbone.Events)`. */
const MIXIN = String.raw`(?:extend|assign|clone)(?=\((?:\{\},\s*)?(?:\w+\.)?Events\))`;
/** Angular's compiler must find `output()` bare, and leaves its mark on a file that it is done with. */
const COMPILED_BY_ANGULAR = 'ɵɵdefine';

/** A compiler that writes CommonJS calls an imported factory as `(0, mitt_1.default)(…)`. */
const COMPILED_CALL = new RegExp(
  String.raw`\(0,\s*(?:(?:import)?_?mitt(?:_?\d+)?\.default|[\w$]+\.(?:${FACTORY}))\)\(`,
  'g',
);

const IS_BUS_CLASS = new RegExp(`^${BUS_CLASS}$`);
const IN_LIBRARY = new RegExp(
  String.raw`\bnew\s+(?:[\w$]+\.)*(${BUS_CLASS})\b|\b(mitt|createNanoEvents)\(`,
  'g',
);
const NEVER_A_BUS =
  /^(\w*(Array|Error|Event|Observer|Worker)|(Weak)?(Map|Set|Ref)|Promise|Date|RegExp|URL\w*|Proxy|Function|Object)$/;
const SAYS_NOTHING =
  /^_*(.?|this\d*|self|that|instance|inst|result|res|ret|obj|value|current|te?mp|ref\d*|default|exports)$/;
const SAYS_ONLY_BUS = /^[_#]*(event)?(emitter|bus|events|subject|target)\$?$/i;

/** Any class of the app's may extend an emitter. A library is parsed only where its text shows one. */
function creationsIn(file: SourceFile): RegExp {
  if (isLibrary(file)) return IN_LIBRARY;
  const { code } = file;
  const aliases = [DEFAULT_IMPORT, RENAMED_IMPORT].flatMap((pattern) => pattern.exec(code)?.[1] ?? []);
  const factories = [FACTORY, MIXIN, ...aliases.map((alias) => alias.replaceAll('$', '\\$'))];
  if (code.includes(COMPILED_BY_ANGULAR)) factories.push('output');
  return new RegExp(String.raw`\bnew\s+(?:[\w$]+\.)*([\w$]+)|(?<![\w$])(${factories.join('|')})\s*[(<]`, 'g');
}

function saysMore(holder: string, className: string | undefined, file: SourceFile): boolean {
  const mayBeMinified = isLibrary(file) && holder.length <= 2;
  if (mayBeMinified || SAYS_NOTHING.test(holder)) return false;
  if (className === undefined) return true;
  if (IS_BUS_CLASS.test(className) && !isLibrary(file)) return true;
  const isLibraryClass = /^(Event|Behavior|Replay|Async|Tiny)?(Emitter\d?|Emittery|Subject)$/.test(className);
  return (
    isLibraryClass || !(SAYS_ONLY_BUS.test(holder) || className.toLowerCase().includes(holder.toLowerCase()))
  );
}

const isCreation = (node: Node) => node.type === 'NewExpression' || node.type === 'CallExpression';

function name(file: SourceFile, creation: Node, outer: Node[], className?: string): void {
  const holder = holderOf(file, creation, outer);
  if (holder !== undefined && saysMore(holder, className, file)) file.wrap(creation, ...heldCall(holder));
}

/** Tells the runtime which variable or field holds a new value that may be a bus. */
export const nameBuses: Rewrite = (file, options) => {
  if (isExcluded(file.packageName, options)) return;
  for (const { 0: text, 1: className, 2: factory, index } of file.code.matchAll(creationsIn(file))) {
    if (className !== undefined && NEVER_A_BUS.test(className)) continue;
    const offset = index + text.lastIndexOf(className ?? factory!);
    const nodes = nodesAt(file, offset);
    const [creation, ...outer] = nodes.slice(nodes[1]?.type === 'MemberExpression' ? 2 : 1);
    if (
      !creation ||
      !isCreation(creation) ||
      creation.callee.end <= offset ||
      nodes[0]?.type !== 'Identifier'
    )
      continue;
    name(file, creation, outer, className);
  }
  if (isLibrary(file)) return;
  for (const { 0: text, index } of file.code.matchAll(COMPILED_CALL)) {
    const nodes = nodesAt(file, index + text.indexOf('.') + 1);
    const [creation, ...outer] = nodes.slice(nodes.findIndex(isCreation));
    if (creation?.type === 'CallExpression' && creation.start === index) name(file, creation, outer);
  }
};
