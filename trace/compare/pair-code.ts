import type { CodeFlow } from './flow.ts';
import { type Pair, pairUp } from './pair-up.ts';
import { type FileKey, stableName, unescaped, unnumbered } from './stable-names.ts';

/** No person writes a call this far into a line. */
const MINIFIED_COLUMN = 200;

const isMinified = ({ site }: CodeFlow): boolean =>
  site !== null && !site.mapped && site.column > MINIFIED_COLUMN;

const byPosition = (one: CodeFlow, other: CodeFlow): number =>
  (one.site?.file ?? '').localeCompare(other.site?.file ?? '') ||
  (one.site?.line ?? 0) - (other.site?.line ?? 0) ||
  (one.site?.column ?? 0) - (other.site?.column ?? 0);

const lineText = ({ site }: CodeFlow): string | undefined =>
  site?.excerpt?.lines[site.line - site.excerpt.firstLine]?.trim();

/** Finds which subscribers, or which publishers, of one event are the same code in both traces. */
export function pairCode<Code extends CodeFlow>(a: Code[], b: Code[], fileKey: FileKey): Pair<Code>[] {
  // A handler with no name goes by its file's.
  const place = ({ name, site }: Code) => [unescaped(stableName(unnumbered(name))), fileKey(site)];
  return pairUp(a.toSorted(byPosition), b.toSorted(byPosition), [
    // Namesakes in one file, such as anonymous functions, differ in what a line inserted above them leaves alone.
    { key: (code) => [place(code), lineText(code), code.site?.column, code.count] },
    { key: (code) => [place(code), code.count] },
    { key: place },
    // A lone callback goes by `Cart.start`, and by `Cart.start > on saved` once it has a neighbour.
    {
      key: ({ name, site }) => [name.split(' > ', 1)[0], fileKey(site)],
      ifEither: ({ name }) => !name.includes(' > '),
    },
    { key: ({ count }) => count, ifEither: isMinified },
    { key: () => null, ifEither: isMinified },
  ]);
}
