import { stripTypes } from '../../trace/source/strip-types.ts';
import { isTracerUrl } from '../../trace/source/library-url.ts';
import { composeMaps } from '../bundlers/compose-maps.ts';
import { HOOKS } from '../rewrite.ts';
import { NODE_REWRITES } from '../rewrites/index.ts';
import { transform, type Transformed } from '../transform.ts';
import { forwardEntry } from './forward-entry.ts';
import type { Shifts } from './shifts.ts';

export interface NodeModule {
  readonly code: string;
  readonly path: string;
  /** What the engine calls it. */
  readonly url: string;
  /** Node's word for it, such as `commonjs` or `module-typescript`. */
  readonly format: unknown;
}

export interface RewriteListener {
  /** Is told where columns have moved and no source map says so. */
  readonly addShifts: (shifts: Shifts) => void;
  /** Is told of a module that is left untraced, since it could not be parsed. */
  readonly warn: (message: string) => void;
}

const INLINE_MAP = /\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,([\w+/=]+)\s*$/;

function hashAsRun(code: string, { url, format }: NodeModule): string {
  const isStripped = typeof format === 'string' && format.endsWith('typescript');
  const text = isStripped ? `${stripTypes(code)}\n\n//# sourceURL=${url}` : code;
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex');
}

/** Node finds the line to show above an uncaught error through the map alone, and tsx puts a module on one line. */
function withMap(rewritten: Transformed, earlier: string): string {
  const map = composeMaps(rewritten, Buffer.from(earlier, 'base64').toString());
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${rewritten.code}\n//# sourceMappingURL=data:application/json;base64,${encoded}`;
}

/** The text to run in a module's place. */
export function rewriteModule(module: NodeModule, { addShifts, warn }: RewriteListener): string {
  const { code, path } = module;
  try {
    if (isTracerUrl(path)) return forwardEntry(path) ?? code;
    if (code.includes(HOOKS)) return code;
    const rewritten = transform(
      path,
      code,
      {},
      (text) => warn(text.replace(/^pubscope: /, '')),
      NODE_REWRITES,
    );
    if (!rewritten) return code;
    const earlierMap = process.sourceMapsEnabled ? INLINE_MAP.exec(code)?.[1] : undefined;
    if (earlierMap !== undefined) return withMap(rewritten, earlierMap);
    const { insertions } = rewritten;
    addShifts({ hash: hashAsRun(rewritten.code, module), originalHash: hashAsRun(code, module), insertions });
    return rewritten.code;
  } catch (error) {
    // A fault in the tracer never reaches the program.
    warn(`${path} could not be rewritten, and is left as it is: ${String(error).split('\n')[0]}`);
    return code;
  }
}
