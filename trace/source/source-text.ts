import type { SyntaxNode, Tree } from '@lezer/common';
import { parser } from '@lezer/javascript';
import type { Excerpt } from '../format.ts';
import { enclosingClass, enclosingName, mentionedClass } from './names/enclosing-name.ts';
import { handlerName, soleSubscribeIn } from './names/handler-name.ts';
import { isClass, parts } from './names/syntax.ts';
import type { Resolution } from './resolution.ts';
import { scriptElements } from './script-comments.ts';

export type Description = Partial<Pick<Resolution, 'name' | 'className' | 'handlerName' | 'excerpt'>>;

const EXCERPT_RADIUS = 3;
const EXCERPT_WIDTH = 200;
const MAX_NAME_LENGTH = 200;
/** Parsing more would hold up every other site for seconds. */
const MAX_PARSED_LENGTH = 2 * 2 ** 20;

const withJsx = parser.configure({ dialect: 'ts jsx' });
// In a .ts file `<T>(x) => x` and `<T>x` are not elements.
const withoutJsx = parser.configure({ dialect: 'ts' });

export function isMarkupPath(path: string): boolean {
  return /\.(?:html?|vue|svelte|astro)$/.test(path);
}

/** One file's text, parsed when first asked about. Lines and columns are 1-based. */
export class SourceText {
  readonly #text: string;
  readonly #path: string;
  readonly #lineStarts = [0];
  #tree: Tree | undefined;

  constructor(text: string, path: string) {
    this.#text = text.replace(/^\uFEFF/, '');
    this.#path = path;
    for (const end of this.#text.matchAll(/\r\n?|[\n\u2028\u2029]/g)) {
      this.#lineStarts.push(end.index + end[0].length);
    }
  }

  get length(): number {
    return this.#text.length;
  }

  get lineCount(): number {
    return this.#lineStarts.length;
  }

  /** Whether a line is too long or too dense to have been written by a person. */
  isMinifiedAt(line: number): boolean {
    const text = this.#line(line).trim();
    return text.length > 500 || (text.length > 100 && !/[,;=] /.test(text));
  }

  /** Empty if the file has no such position, since it is then not the text that the position refers to. */
  describe(line: number, column: number): Description {
    const start = this.#lineStarts[line - 1];
    const text = this.#line(line);
    if (start === undefined || column > text.length + 1) return {};
    const excerpt = this.#excerpt(line);
    if (this.length > MAX_PARSED_LENGTH) return { excerpt };
    // A map of whole lines points at the indentation.
    const indent = text.search(/\S/);
    const node = this.#nodeAt(start + Math.max(column - 1, indent));
    const callOffset = column - 1 <= indent ? soleSubscribeIn(text) : undefined;
    const call = callOffset === undefined ? node : this.#nodeAt(start + callOffset);
    const className = (mentionedClass(node, this.#text) ?? enclosingClass(node, this.#text))?.slice(
      0,
      MAX_NAME_LENGTH,
    );
    const handler = handlerName(call, this.#text)?.slice(0, MAX_NAME_LENGTH);
    return {
      name: enclosingName(node, this.#text).slice(0, MAX_NAME_LENGTH),
      excerpt,
      ...(className && { className }),
      ...(handler && { handlerName: handler }),
    };
  }

  #nodeAt(offset: number): SyntaxNode {
    this.#tree ??= (/\.[cm]?ts$/.test(this.#path) ? withoutJsx : withJsx).parse(
      isMarkupPath(this.#path) ? onlyScripts(this.#text) : this.#text,
    );
    const node = this.#tree.resolveInner(offset, 1);
    // Some compilers map a class's implicit constructor to the `export` before it.
    const exported = node.parent?.name === 'ExportDeclaration' ? parts(node.parent).find(isClass) : undefined;
    return exported ?? node;
  }

  #line(line: number): string {
    const start = this.#lineStarts[line - 1];
    if (start === undefined) return '';
    return this.#text.slice(start, this.#lineStarts[line]).replace(/\r?[\n\r\u2028\u2029]$/, '');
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

/** Blanks the markup, so that offsets stay as they are. */
function onlyScripts(html: string): string {
  let code = '';
  for (const { from, to } of scriptElements(html)) {
    code += '\n'.repeat(from - code.length) + html.slice(from, to);
  }
  return code;
}
