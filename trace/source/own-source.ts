/** Tells a script that was written as it runs from the output of a build that wrote no source map. */
import type { RunningScript } from './running-script.ts';
import { withoutQuery } from './readable-location.ts';
import { isMinifiedLine } from './source-text.ts';

/** Anything else, such as `blob:` or `webpack:`, is text that a program put together. */
const FILE_OR_WEB = /^(?:https?:|file:|[a-z]:[/\\]|[/\\])/i;
/** No browser runs these as they are written, so the server has compiled them. */
const COMPILED_ON_WEB = /^https?:.*\.(?:[cm]?ts|[jt]sx|vue|svelte|astro|coffee)$/;

const BUILT_PATHS = [
  /\/(?:dist|_next|\.next|\.nuxt|\.output|\.vite)\//,
  /[/.-](?:min|bundle|chunk|umd)\.[cm]?js$/,
  // A content hash, as in `main.3f2a1b9c.js` and `assets/index-BxY3_a9z.js`.
  /[/.-](?=[a-f]*\d)(?=\d*[a-f])[\da-f]{8,}\.[cm]?js$/,
  /\/assets\/[^/]+-(?=[a-z_-]*[A-Z\d])[\w-]{8}\.[cm]?js$/,
];

const BUILT_TEXTS = [
  // The module loaders of webpack, Parcel, Turbopack and Browserify.
  /\b(?:__webpack_require__|parcelRequire\w*|__turbopack_context__)[.(]|\(require,module,exports\)\{$/m,
  // The helpers that esbuild, TypeScript and Babel put at the top.
  /^[ \t]*(?:var|function) (?:__(?:commonJS|toESM|toCommonJS|defProp|awaiter|extends|decorate|importDefault)|_interopRequireDefault|_classCallCheck)\b/m,
  /^Object\.defineProperty\(exports, ["']__esModule["']/m,
  // esbuild's wrapper around a single module.
  /^(?:var \w+ = )?\(\(\) => \{\n {2}\/\/ \S+\.[cm]?[jt]sx?$/m,
  // Rolldown names each module that it joins.
  /^[ \t]*\/\/#region \S+\.[cm]?[jt]sx?$/m,
];

/** esbuild names each module in a comment. A person may name the file so too, but only once. */
const MODULE_HEADING = /^ *\/\/ [\w@./-]*(?:\.[cm]?[jt]sx?|<stdin>)$/gm;
/** A function with no space before its body. A long line without one, such as an image's data, proves nothing. */
const DENSE_CODE = /(?:\)\{|=>)[^\s}]/;
/** A small minified script is one line, with at most a comment around it. */
const MAX_MINIFIED_LINES = 2;

/** This is a judgement from the script's address and text, since a build need leave no sign of itself. */
export function isOwnSource(location: string, { text, typed, element }: RunningScript): boolean {
  const path = withoutQuery(location).replaceAll('\\', '/');
  if (!FILE_OR_WEB.test(path) || COMPILED_ON_WEB.test(path)) return false;
  if (BUILT_PATHS.some((pattern) => pattern.test(path))) return false;
  const code = element ?? typed ?? text;
  if ((code.match(MODULE_HEADING)?.length ?? 0) > 1) return false;
  if (BUILT_TEXTS.some((pattern) => pattern.test(code))) return false;
  const lines = code.trim().split('\n');
  const isShort = lines.length <= MAX_MINIFIED_LINES;
  return !lines.some((line) => (isShort || isMinifiedLine(line)) && DENSE_CODE.test(line));
}
