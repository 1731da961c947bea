/** Firefox neither lists a page's scripts for an extension, nor opens one. */
import { copyText } from '../../../panel-ui/widgets/copy-text.ts';
import { fileName } from '../../../trace/source/readable-location.ts';
import type { SiteRecord } from '../../../trace/store/records.ts';
import { evaluate } from '../../panel/evaluate.ts';

const SCRIPT_URLS = `[
  ...Array.from(document.scripts, ({ src }) => src),
  ...performance.getEntriesByType('resource').filter((each) => each.initiatorType === 'script').map(({ name }) => name),
]`;

/** Those that the top document knows of. */
export async function scriptUrls(): Promise<string[]> {
  const urls = await evaluate(SCRIPT_URLS);
  if (!Array.isArray(urls)) return [];
  return [...new Set(urls.filter((url) => typeof url === 'string' && url !== ''))];
}

/** Copies what the Debugger's "Go to file" takes. Always rejects, to say so. */
export async function copyPosition({ file, line }: SiteRecord): Promise<never> {
  const position = `${fileName(file)}:${line}`;
  const keys = navigator.userAgent.includes('Macintosh') ? '⌘P' : 'Ctrl+P';
  const entry = (await copyText(position)) ? `paste ${position}, which is now copied` : `type ${position}`;
  throw new Error(`Firefox lets no extension open a source. In the Debugger, press ${keys} and ${entry}`);
}
