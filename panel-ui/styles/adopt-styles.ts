import base from './base.css?inline';

/** Every style sheet under panel-ui/. The base comes first, so that the others can override it. */
const SHEETS = import.meta.glob<string>(['../**/*.css', '!./base.css'], {
  query: '?inline',
  import: 'default',
  eager: true,
});

/** A constructed sheet works in a shadow root and under any content security policy. */
export function adoptStyles(element: HTMLElement): () => void {
  const node = element.getRootNode();
  const root = node instanceof ShadowRoot ? node : element.ownerDocument;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([base, ...Object.values(SHEETS)].join('\n'));
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  return () => {
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((each) => each !== sheet);
  };
}
