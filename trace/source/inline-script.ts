import type { GeneratedFrame } from './resolution.ts';
import { scriptElements } from './script-comments.ts';

type Position = Pick<GeneratedFrame, 'line' | 'column'>;

/** The HTML parser turns CRLF into LF before the engine sees the text. */
export const asParsed = (html: string): string => html.replace(/\r\n?/g, '\n');

export const inlineScripts = (html: string): string[] =>
  scriptElements(html).map(({ from, to }) => html.slice(from, to));

/** Engines count an inline script's positions from the start of the page, and its map from that of the script. */
export function inlineScriptAt(html: string, position: Position): (Position & { text: string }) | undefined {
  const offset = lineStart(html, position.line) + position.column - 1;
  const element = scriptElements(html).find(({ from, to }) => from <= offset && offset < to);
  if (!element) return undefined;
  const lines = html.slice(element.from, offset).split('\n');
  return { text: html.slice(element.from, element.to), line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function lineStart(text: string, line: number): number {
  let start = 0;
  for (let at = 1; at < line; at++) {
    start = text.indexOf('\n', start) + 1;
    if (start === 0) return text.length;
  }
  return start;
}
