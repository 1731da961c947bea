import { traceText } from '../file/write-trace.ts';
import type { Trace } from '../format.ts';
import { formatCount } from '../text/format.ts';
import { printableJson } from '../text/printable.ts';

/** The id of the element that holds the trace. */
export const EMBEDDED_TRACE = 'pubscope-trace';

/** Allows no request of any kind. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; worker-src blob:; img-src data:; base-uri 'none'";

/** The viewer holds the trace as one string, and Chrome's longest is little more. */
const MAX_LENGTH = 500_000_000;

/** One page, in parts, that holds the viewer and the trace. Without a trace, the viewer asks for a file. */
export function toHtml(trace: Trace | undefined, viewerScript: string, maxLength = MAX_LENGTH): string[] {
  const json = trace ? traceText(trace).map((part) => printableJson(part).replaceAll('<', '\\u003c')) : [];
  if (json.reduce((sum, { length }) => sum + length, 0) > maxLength) {
    throw new RangeError(
      `a page can hold ${formatCount(maxLength / 1e6)} MB of trace, and this one is larger. Import its JSON in the panel or an empty viewer instead`,
    );
  }
  const data = [`<script type="application/json" id="${EMBEDDED_TRACE}">`, ...json, '</script>\n'];
  return viewerPage(viewerScript, POLICY, data);
}

/** The page of `pubscope run`. It holds no trace, by which the viewer knows to ask its server for one. */
export const toLiveHtml = (viewerScript: string): string =>
  viewerPage(viewerScript, `${POLICY}; connect-src 'self'`, []).join('');

function viewerPage(viewerScript: string, policy: string, data: readonly string[]): string[] {
  // Inside a script element only these can end it or hide its end. In code they occur only in literals.
  const script = viewerScript.replace(/<(?=\/script|!--)/gi, '\\x3c');
  return [
    `<!doctype html>
<html lang="en" style="height: 100%">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pubscope</title>
<link rel="icon" href="data:,">
</head>
<body style="height: 100%; margin: 0; overflow: hidden">
<noscript>This page shows a Pubscope trace, and needs JavaScript.</noscript>
`,
    ...data,
    `<script>${script}</script>\n</body>\n</html>\n`,
  ];
}
