import type { Span } from 'oxc-parser';

const COMMENT = String.raw`//.*|/\*[^]*?\*/`;
const STRING = String.raw`"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`;
/** A slash begins a pattern only where no value stands before it. */
const PATTERN = String.raw`/(?<=(?:[(,=:[!&|?{;>]|\breturn)\s*/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*])+/`;
const TOKEN = new RegExp(`${COMMENT}|${STRING}|${PATTERN}|[{}\`]`, 'g');
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(`|\$\{)?/y;

/**
 * The pairs of braces, inner ones first. It is many times quicker than a parser, and can be misled by JSX or an odd
 * pattern, so a block is a guess until it has been parsed.
 */
export function blocksOf(code: string): Span[] {
  const blocks: Span[] = [];
  const open: (number | 'template')[] = [];
  TOKEN.lastIndex = 0;
  for (let token = TOKEN.exec(code); token; token = TOKEN.exec(code)) {
    const [text] = token;
    if (text === '{') open.push(token.index);
    const start = text === '}' ? open.pop() : undefined;
    if (typeof start === 'number') blocks.push({ start, end: TOKEN.lastIndex });
    if (text !== '`' && start !== 'template') continue;
    TEMPLATE_TEXT.lastIndex = TOKEN.lastIndex;
    if (TEMPLATE_TEXT.exec(code)?.[1] === '${') open.push('template');
    TOKEN.lastIndex = TEMPLATE_TEXT.lastIndex;
  }
  return blocks;
}
