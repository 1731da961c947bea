/**
 * Has an async function tell an `AsyncCall` wherever it stops and goes on. No promise and no await is added.
 *
 *     async () => { const call = …; try { call.resume(await call.suspend(x)); } finally { call.leave(); } }
 */
import type { BlockStatement, Node, Span } from 'oxc-parser';
import type { AsyncCall } from '../../../instrumentation/async/async-call.ts';
import { HOOKS } from '../../rewrite.ts';
import type { SourceFile } from '../../source-file.ts';
import { canRewrite, isAwaitUsing } from './can-rewrite.ts';
import type { AsyncFunction, Path } from './find-async-functions.ts';

export const CALL = '__pubscopeCall';

export function rewriteFunction(file: SourceFile, found: AsyncFunction): void {
  const { node, paths } = found;
  if (!node.body || !paths.some((path) => suspends(path.node)) || !canRewrite(found)) return;
  const rewriter = new FunctionRewriter(file, node);
  for (const path of paths) rewriter.rewrite(path);
  rewriter.enclose(node.body);
}

const suspends = (node: Node): boolean =>
  node.type === 'AwaitExpression' ||
  node.type === 'YieldExpression' ||
  (node.type === 'ForOfStatement' && node.await) ||
  isAwaitUsing(node);

class FunctionRewriter {
  readonly #file: SourceFile;
  readonly #function: AsyncFunction['node'];
  readonly #methods = new Set<keyof AsyncCall>();
  /** Where an expression now ends in a parenthesis, which the next line could continue. */
  readonly #openEnds = new Set<number>();

  constructor(file: SourceFile, node: AsyncFunction['node']) {
    this.#file = file;
    this.#function = node;
  }

  rewrite(path: Path): void {
    const { node } = path;
    switch (node.type) {
      case 'AwaitExpression':
        this.#pass(node.argument, 'suspend');
        this.#pass(node, 'resume');
        break;
      case 'YieldExpression':
        if (node.argument) this.#pass(node.argument, node.delegate ? 'delegate' : 'leave');
        else this.#file.wrap(node, '', ` ${this.#method('leave')}()`);
        if (node.delegate) this.#pass(node, 'resume');
        this.#openEnds.add(node.end);
        break;
      case 'ReturnStatement':
        // A generator awaits what it returns.
        if (this.#function.generator && node.argument) this.#pass(node.argument, 'suspend');
        break;
      case 'TryStatement':
        for (const block of [node.handler?.body, node.finalizer]) if (block) this.#resumeBefore(block);
        break;
      case 'ForOfStatement':
        if (!node.await) break;
        this.#pass(node.right, 'iterate');
        this.#resumeBefore(node.body);
        this.#resumeAfter(withLabels(path));
        break;
      case 'BlockStatement':
        if (node.body.some(isAwaitUsing)) this.#followDisposal(node, path.parent?.node === this.#function);
        break;
      default:
    }
    if (this.#openEnds.has(node.end) && endsAtLineBreak(path)) this.#file.wrap(node, '', ';');
  }

  /** The body's own `finally` takes the origin back, however the call ends. */
  enclose(body: Node): void {
    const after = `}finally{${this.#method('leave')}()}`;
    // For a realm with no runtime, such as a worker that was given the function as text.
    const idle = [...this.#methods].map((name) => `${name}(v){return v}`).join();
    const before = `const ${CALL}=${HOOKS}?.asyncCall()??{${idle}};try{`;
    if (body.type === 'BlockStatement') {
      const lastDirective = body.body.findLast(
        (each) => 'directive' in each && typeof each.directive === 'string',
      );
      const start = lastDirective?.end ?? body.start + 1;
      this.#file.wrap({ start, end: body.end - 1 }, `;${before}`, after);
    } else this.#file.wrap(body, `{${before}return(`, `)${after}}`);
  }

  #method(name: keyof AsyncCall): string {
    this.#methods.add(name);
    return `${CALL}.${name}`;
  }

  /** The space keeps it apart from a keyword, as in `await(x)`. */
  #pass(expression: Node, name: keyof AsyncCall): void {
    const call = ` ${this.#method(name)}(`;
    if (expression.type === 'SequenceExpression') this.#file.wrap(expression, `${call}(`, '))');
    else this.#file.wrap(expression, call, ')');
    this.#openEnds.add(expression.end);
  }

  #resumeBefore(statement: Span): void {
    this.#file.wrap(statement, `{${this.#method('resume')}();`, '}');
  }

  #resumeAfter(statements: Span): void {
    this.#file.wrap(statements, 'try{', `}finally{${this.#method('resume')}()}`);
  }

  #followDisposal(block: BlockStatement, isBody: boolean): void {
    for (const [index, resource] of block.body.filter(isAwaitUsing).entries()) {
      this.#file.wrap(resource, '', `;using ${CALL}${index}=${this.#method('suspender')}();`);
    }
    if (!isBody) this.#resumeAfter({ start: block.start + 1, end: block.end - 1 });
  }
}

/** `continue label` needs its label directly on the loop. */
function withLabels({ node, parent }: Path): Node {
  return parent?.node.type === 'LabeledStatement' ? withLabels(parent) : node;
}

/** Whether it is a statement of a kind that may leave out its semicolon. */
function endsAtLineBreak({ node, parent }: Path): boolean {
  if (node.type !== 'VariableDeclaration') return /^(Expression|Return|Throw)Statement$/.test(node.type);
  const loop = parent?.node;
  return !(loop?.type === 'ForStatement' && loop.init === node);
}
