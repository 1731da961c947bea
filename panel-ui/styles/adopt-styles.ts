import details from '../details/details.css?inline';
import payload from '../details/payload/payload.css?inline';
import graph from '../graph/graph.css?inline';
import shell from '../shell/shell.css?inline';
import list from '../timeline/list/list.css?inline';
import timeline from '../timeline/timeline.css?inline';
import base from './base.css?inline';
import theme from './theme.css?inline';

/** A constructed sheet works in a shadow root and under any content security policy. */
export function adoptStyles(element: HTMLElement): () => void {
  const node = element.getRootNode();
  const root = node instanceof ShadowRoot ? node : element.ownerDocument;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([base, theme, shell, timeline, list, details, payload, graph].join('\n'));
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return () => {
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((each) => each !== sheet);
  };
}
