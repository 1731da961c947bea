const DIRECTIVE = /\/[/*][#@]\s*(\w+)=/g;
/** `encodeURIComponent` leaves the apostrophes of the map's sources as they are. */
const ENCODED_MAP = /^data:[^\s"`]*%7D(?:%0[AD])*\s*$/i;

/** The value of a directive such as `sourceMappingURL` among the comments that end a script. */
export function trailingDirective(text: string, name: string): string | undefined {
  for (let end = text.length; end > 0;) {
    const start = text.lastIndexOf('\n', end - 1) + 1;
    const line = text.slice(start, end).trim();
    const last = [...line.matchAll(DIRECTIVE)].findLast((match) => match[1] === name);
    if (last) {
      const value = line.slice(last.index + last[0].length).replace(/\*\/$/, '');
      // With a quote after it, the directive is part of a string that the script builds.
      const isInString = /["`]|'[;,)\s]|'$/.test(value) && !ENCODED_MAP.test(value);
      if (!isInString) return value.trim() || undefined;
    }
    // webpack closes a block after the comments of an evaluated module.
    if (!/^(?:\/[/*]|\*|[});\s]*$)/.test(line)) return undefined;
    end = start - 1;
  }
  return undefined;
}

/** The `eval("…")` strings of a webpack development bundle, by their `sourceURL`. */
export function evaluatedScripts(bundle: string): Map<string, string> {
  const scripts = new Map<string, string>();
  const opening = /\beval\((?:__webpack_require__\.ts\()?"/g;
  while (opening.test(bundle)) {
    const start = opening.lastIndex - 1;
    let end = start + 1;
    while (end < bundle.length && bundle[end] !== '"') end += bundle[end] === '\\' ? 2 : 1;
    opening.lastIndex = end;
    try {
      const text = JSON.parse(bundle.slice(start, end + 1)) as string;
      const url = trailingDirective(text, 'sourceURL');
      if (url) scripts.set(url, text);
    } catch {
      // webpack writes JSON strings, so this one is not a module.
    }
  }
  return scripts;
}

/** Where the text of each `<script>` element starts and ends. */
export function scriptElements(html: string): { from: number; to: number }[] {
  const ranges = [];
  const opening = /<script[\s>]/gi;
  const closing = /<\/script/gi;
  while (opening.test(html)) {
    const from = html.indexOf('>', opening.lastIndex - 1) + 1;
    closing.lastIndex = from;
    const to = from > 0 ? closing.exec(html)?.index : undefined;
    if (to === undefined) break;
    ranges.push({ from, to });
    opening.lastIndex = to;
  }
  return ranges;
}
