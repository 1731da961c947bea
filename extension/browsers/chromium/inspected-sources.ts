/** The inspected page's scripts, as DevTools knows them. */
import type { SiteRecord } from '../../../trace/store/records.ts';

/** `chrome-types` has the wrong callbacks for these, and lacks `type`. */
interface Resource {
  readonly url: string;
  readonly type?: string;
  getContent(callback: (content: string | null, encoding: string) => void): void;
}
type OpenResource = (
  url: string,
  line: number,
  column: number,
  done: (result?: { isError?: boolean }) => void,
) => void;

const resources = (): Promise<Resource[]> =>
  new Promise((resolve) =>
    chrome.devtools.inspectedWindow.getResources((all) => resolve(all as unknown as Resource[])),
  );

export async function loadedScript(url: string): Promise<string | undefined> {
  const resource = (await resources()).findLast((each) => each.url === url && each.type !== 'sm-script');
  return new Promise((resolve) => {
    if (!resource) return resolve(undefined);
    resource.getContent((content, encoding) => resolve(content && !encoding ? content : undefined));
  });
}

export const scriptUrls = async (): Promise<string[]> =>
  (await resources()).filter(({ type }) => type === 'script').map(({ url }) => url);

const open = (url: string, { line, column }: { line: number; column: number }): Promise<boolean> =>
  new Promise((resolve) =>
    (chrome.devtools.panels.openResource as OpenResource)(url, line - 1, column - 1, (result) =>
      resolve(!result?.isError),
    ),
  );

/**
 * Opens the original source, or failing that the running script. Vite's dev server gives both one URL, and
 * DevTools then opens the running script, where only the generated position is the right statement.
 */
export async function openSite(site: SiteRecord): Promise<boolean> {
  const { sourceUrl } = site;
  if (sourceUrl && !(await scriptUrls()).includes(sourceUrl) && (await open(sourceUrl, site))) return true;
  return !!site.generated?.line && open(site.generated.url, site.generated);
}
