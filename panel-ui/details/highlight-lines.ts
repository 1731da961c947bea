import { highlightCode, tagHighlighter, tags } from '@lezer/highlight';
import { parser } from '@lezer/javascript';

export interface CodeToken {
  readonly text: string;
  /** A class name, or empty. */
  readonly style: string;
}

const STYLES = tagHighlighter([
  { tag: tags.keyword, class: 'code-keyword' },
  { tag: [tags.string, tags.regexp], class: 'code-string' },
  { tag: [tags.number, tags.bool], class: 'code-number' },
  { tag: tags.comment, class: 'code-comment' },
]);

/** What an excerpt may begin inside of: nothing, a block, a class, a method, an object, an object's method. */
const SURROUNDINGS = ['', '{', 'class C {', 'class C { m() {', 'f({', 'f({ m() {'];

/** The tokens of each line, less the indentation that all share. The parser tolerates the cut ends of an excerpt. */
export function highlightLines(lines: readonly string[], file: string): CodeToken[][] {
  const indent = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  const code = lines.map((line) => line.slice(indent).replace(/[\r\n]/g, ' ')).join('\n');
  // An excerpt may begin inside a block comment, whose words would read as code.
  const comment = /^\*(\s|\/)/.test(code.trimStart()) ? '/* ' : '';
  const dialect = parser.configure({ dialect: /\.[cm]?ts$/.test(file) ? 'ts' : 'ts jsx' });
  const { opener, tree } = SURROUNDINGS.map((surrounding) => {
    const parsed = dialect.parse(surrounding + comment + code);
    let errors = 0;
    parsed.iterate({ enter: ({ type, from }) => void (type.isError && from < parsed.length && errors++) });
    return { opener: surrounding + comment, tree: parsed, errors };
  }).reduce((best, each) => (each.errors < best.errors ? each : best));
  const result: CodeToken[][] = [[]];
  let skip = opener.length;
  highlightCode(
    opener + code,
    tree,
    STYLES,
    (text, style) => {
      result.at(-1)!.push({ text: text.slice(skip), style });
      skip = Math.max(0, skip - text.length);
    },
    () => result.push([]),
  );
  return result;
}
