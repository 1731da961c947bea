import type { SyntaxNode, Tree } from '@lezer/common';
import { parser } from '@lezer/javascript';
import type { Excerpt } from '../format.ts';
import { missingCleanUp } from './missing-clean-up.ts';
import { enclosingClass, mentionedClass } from './names/declared-name.ts';
import { enclosingName } from './names/enclosing-name.ts';
import { handlerName, isOneOfMany } from './names/handler-name.ts';
import { functionAround, helperPassing } from './names/passed-on.ts';
import { callAt, handlerArgument, soleSubscribeIn } from './names/subscribing-call.ts';
import { ancestors, isClass, parts } from './names/syntax.ts';
import { parsedPart, type Range } from './parsed-part.ts';
import type { Resolution } from './resolution.ts';
import { scriptElements } from './script-comments.ts';

export type Description = Partial<
  Pick<
    Resolution,
    | 'name'
    | 'className'
    | 'handlerName'
    | 'handlerUnnamed'
    | 'handlerVaries'
    | 'functionAt'
    | 'helperAt'
    | 'oncePerModule'
    | 'noCleanUp'
    | 'excerpt'
  >
>;

export const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

const EXCERPT_RADIUS = 3;
const EXCERPT_WIDTH = 200;
const MAX_NAME_LENGTH = 200;
const MAX_PARSED_PARTS = 100;

interface Parsed {
  readonly code: string;
  readonly tree: Tree;
}

const withJsx = parser.configure({ dialect: 'ts jsx' });
// In a .ts file `<T>(x) => x` and `<T>x` are not elements.
const withoutJsx = parser.configure({ dialect: 'ts' });

export function isMarkupPath(path: string): boolean {
  return /\.(?:html?|vue|svelte|astro)$/.test(path);
}

/** Whether a line is too long or too dense to have been written by a person. */
export function isMinifiedLine(line: string): boolean {
  const text = line.trim();
  return text.length > 500 || (text.length > 100 && !/[,;=] /.test(text));
}

/** One file's text, parsed when first asked about. Lines and columns are 1-based. */
export class SourceText {
  readonly #text: string;
  readonly #path: string;
  readonly #lineStarts = [0];
  /** The last line has no entry. */
  readonly #lineEnds: number[] = [];
  /** By the offset where each begins. */
  readonly #parsed = new Map<number, Parsed>();

  constructor(text: string, path: string) {
    this.#text = text.replace(/^\uFEFF/, '');
    this.#path = path;
    for (const end of this.#text.matchAll(LINE_BREAK)) {
      this.#lineEnds.push(end.index);
      this.#lineStarts.push(end.index + end[0].length);
    }
  }

  get length(): number {
    return this.#text.length;
  }

  get lineCount(): number {
    return this.#lineStarts.length;
  }

  isMinifiedAt(line: number): boolean {
    return isMinifiedLine(this.#line(line));
  }

  /** Empty if the file has no such position, since it is then not the text that the position refers to. */
  describe(line: number, column: number): Description {
    const start = this.#lineStarts[line - 1];
    const text = this.#line(line);
    if (start === undefined || column > text.length + 1) return {};
    const excerpt = this.#excerpt(line);
    // A map of whole lines points at the indentation.
    const indent = text.search(/\S/);
    const offset = start + Math.max(column - 1, indent);
    const part = parsedPart(this.#text, offset);
    if (!part) return { excerpt };
    const { code, tree } = this.#parse(part);
    const node = nodeAt(tree, offset - part.from);
    const callOffset = column - 1 <= indent ? soleSubscribeIn(text) : undefined;
    const call = callAt(callOffset === undefined ? node : nodeAt(tree, start + callOffset - part.from), code);
    const argument = call && handlerArgument(call, code);
    const handler = argument && handlerName(argument, code);
    const helper = argument && helperPassing(argument, code);
    const around = functionAround(node);
    const noCleanUp = missingCleanUp(node, code);
    const className = mentionedClass(node, code) ?? enclosingClass(node, code);
    return {
      name: enclosingName(node, code).slice(0, MAX_NAME_LENGTH),
      excerpt,
      ...(className && { className: className.slice(0, MAX_NAME_LENGTH) }),
      ...(handler && { handlerName: handler.name.slice(0, MAX_NAME_LENGTH) }),
      ...(handler?.isOwn === false && { handlerUnnamed: true }),
      ...(argument && isOneOfMany(argument, code) && { handlerVaries: true }),
      ...(around && { functionAt: part.from + around.from }),
      ...(helper && { helperAt: part.from + helper.from }),
      ...(handler && !around && part.from === 0 && isOutsideLoops(node) && { oncePerModule: true }),
      ...(noCleanUp && { noCleanUp }),
    };
  }

  #parse({ from, to }: Range): Parsed {
    const known = this.#parsed.get(from);
    if (known && from + known.code.length >= to) return known;
    const code = this.#text.slice(from, to);
    const tree = (/\.[cm]?ts$/.test(this.#path) ? withoutJsx : withJsx).parse(
      isMarkupPath(this.#path) ? onlyScripts(code) : code,
    );
    if (this.#parsed.size >= MAX_PARSED_PARTS) this.#parsed.clear();
    this.#parsed.set(from, { code, tree });
    return { code, tree };
  }

  #line(line: number): string {
    const start = this.#lineStarts[line - 1];
    if (start === undefined) return '';
    return this.#text.slice(start, this.#lineEnds[line - 1]);
  }

  #excerpt(line: number): Excerpt {
    const firstLine = Math.max(line - EXCERPT_RADIUS, 1);
    const lastLine = Math.min(line + EXCERPT_RADIUS, this.#lineStarts.length);
    const lines = [];
    for (let at = firstLine; at <= lastLine; at++) {
      const text = this.#line(at);
      lines.push(text.length > EXCERPT_WIDTH ? `${text.slice(0, EXCERPT_WIDTH)}…` : text);
    }
    return { firstLine, lines };
  }
}

/** A class's field is set once for each instance. */
const isOutsideLoops = (node: SyntaxNode): boolean =>
  ![...ancestors(node)].some((each) => /^(?:For|While|Do)Statement$/.test(each.name) || isClass(each));

function nodeAt(tree: Tree, offset: number): SyntaxNode {
  const node = tree.resolveInner(offset, 1);
  // Some compilers map a class's implicit constructor to the `export` before it.
  const exported = node.parent?.name === 'ExportDeclaration' ? parts(node.parent).find(isClass) : undefined;
  return exported ?? node;
}

/** Blanks the markup, so that offsets stay as they are. */
function onlyScripts(html: string): string {
  let code = '';
  for (const { from, to } of scriptElements(html)) {
    code += '\n'.repeat(from - code.length) + html.slice(from, to);
  }
  return code;
}
