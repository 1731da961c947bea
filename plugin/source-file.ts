import MagicString from 'magic-string';
import { parseSync, type Program, type Span } from 'oxc-parser';

/** The parser's first complaint about a file. */
export class ParseError extends Error {}

/** Text that a rewrite has added, by its offset in the rewritten code. */
export interface Insertion {
  readonly start: number;
  readonly length: number;
}

interface Wrapping extends Span {
  readonly before: string;
  readonly after: string;
  /** Shared by wrappings that only work together. */
  readonly group: symbol;
}

/**
 * A module on its way through the rewrites. They only add text, and no line breaks, so lines stay
 * true even where a tool drops the source map.
 */
export class SourceFile {
  /** With forward slashes, and no query. */
  readonly path: string;
  readonly code: string;
  /** The installed package that holds the file. Undefined for the app's own code. */
  readonly packageName: string | undefined;
  #program: Program | undefined;
  #wrappings: Wrapping[] = [];
  #group: symbol | undefined;

  constructor(path: string, code: string) {
    this.path = path.replaceAll('\\', '/');
    this.code = code;
    this.packageName = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(this.path)?.[1];
  }

  /**
   * Parsed on first use. That is the costly step, so a rewrite looks at the text first.
   *
   * @throws ParseError
   */
  get program(): Program {
    this.#program ??= parse(this.path, this.code);
    return this.#program;
  }

  /** Wrappings nest as their spans do. Of two with the same span, the earlier is the inner one. */
  wrap({ start, end }: Span, before: string, after: string): void {
    this.#wrappings.push({ start, end, before, after, group: this.#group ?? Symbol() });
  }

  insert(offset: number, text: string): void {
    this.wrap({ start: offset, end: offset }, text, '');
  }

  /** What `add` adds only works as a whole, so a guard that takes out one part takes out all. */
  together(add: () => void): void {
    this.#group = Symbol();
    add();
    this.#group = undefined;
  }

  get hasWrappings(): boolean {
    return this.#wrappings.length > 0;
  }

  /** Takes out what was added inside a span or directly around it, and tells whether there was any. */
  restore(span: Span): boolean {
    const inside = this.#wrappings.filter(({ start, end }) => span.start <= start && end <= span.end);
    const groups = new Set(inside.map(({ group }) => group));
    this.#wrappings = this.#wrappings.filter(({ group }) => !groups.has(group));
    return groups.size > 0;
  }

  /** In order. */
  insertions(): Insertion[] {
    const added = this.#wrappings.flatMap(({ start, end, before, after }) => [
      { offset: start, length: before.length },
      { offset: end, length: after.length },
    ]);
    const insertions: Insertion[] = [];
    let shift = 0;
    for (const { offset, length } of added.toSorted((a, b) => a.offset - b.offset)) {
      insertions.push({ start: offset + shift, length });
      shift += length;
    }
    return insertions;
  }

  /** Undefined if no rewrite had anything to add. */
  edited(): MagicString | undefined {
    if (this.#wrappings.length === 0) return undefined;
    const text = new MagicString(this.code);
    const innermostFirst = this.#wrappings.toSorted((a, b) => a.end - a.start - (b.end - b.start));
    for (const { start, end, before, after } of innermostFirst) {
      text.prependRight(start, before);
      text.appendLeft(end, after);
    }
    return text;
  }
}

function parse(path: string, code: string): Program {
  const lang = languageOf(path);
  const parsed = parseSync(path, code, { lang, sourceType: 'unambiguous' });
  const [error] = parsed.errors;
  if (!error) return parsed.program;
  // CommonJS runs inside a function, so it may have `return` and `new.target` at its top level.
  if (parsed.module.hasModuleSyntax) throw new ParseError(error.message);
  const commonJs = parseSync(path, code, { lang, sourceType: 'commonjs' });
  if (commonJs.errors[0]) throw new ParseError(commonJs.errors[0].message);
  return commonJs.program;
}

/** Many apps keep JSX in `.js` files. In a `.ts` file it would clash with `<Type>value`. */
function languageOf(path: string): 'ts' | 'tsx' | 'jsx' {
  if (/\.[cm]?ts$/.test(path)) return 'ts';
  return path.endsWith('.tsx') ? 'tsx' : 'jsx';
}
