import { useMemo } from 'preact/hooks';
import type { Excerpt } from '../../trace/format.ts';
import { highlightLines } from './highlight-lines.ts';

/** A file may hold an excerpt of any size. */
const MAX_LINES = 21;
const MAX_WIDTH = 300;

export function SourceExcerpt({ excerpt, file, line }: { excerpt: Excerpt; file: string; line: number }) {
  return useMemo(() => {
    const lines = excerpt.lines
      .slice(0, MAX_LINES)
      .map((text) => (text.length > MAX_WIDTH ? `${text.slice(0, MAX_WIDTH)}…` : text));
    return (
      <div class="excerpt" role="group" aria-label={`Source around line ${line}`} tabIndex={0}>
        {highlightLines(lines, file).map((tokens, at) => (
          <div key={at} aria-current={excerpt.firstLine + at === line ? 'location' : undefined}>
            <span class="excerpt-number">{excerpt.firstLine + at}</span>
            <code>
              {tokens.map(({ text, style }, index) => (
                <span key={index} class={style}>
                  {text}
                </span>
              ))}
            </code>
          </div>
        ))}
      </div>
    );
  }, [excerpt, file, line]);
}
