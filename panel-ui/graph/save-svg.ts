import type { Box } from './layout/layout.ts';

const MARGIN = 16;
const PAINT = ['fill', 'stroke', 'stroke-dasharray', 'stroke-linejoin'];
const FONT = ['font-family', 'font-size', 'font-weight', 'font-style'];
const PANEL_ATTRIBUTES = ['class', 'tabindex', 'role', 'aria-label', 'aria-pressed', 'data-node'];
/** XML cannot hold these, even escaped. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The whole graph as a file that needs no style sheet, in the theme on show. */
export function svgText(canvas: SVGSVGElement, bounds: Box): string {
  const copy = canvas.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  canvas.querySelectorAll('*').forEach((element, index) => {
    if (!element.matches('rect, path, circle, text')) return;
    const style = getComputedStyle(element);
    for (const name of element.matches('text') ? ['fill', ...FONT] : PAINT) {
      copies[index]!.setAttribute(name, style.getPropertyValue(name));
    }
  });
  for (const ring of copy.querySelectorAll('.graph-ring')) ring.remove();
  for (const element of [copy, ...copies]) for (const name of PANEL_ATTRIBUTES) element.removeAttribute(name);
  copy.firstElementChild!.removeAttribute('transform');

  const [x, y] = [bounds.x - MARGIN, bounds.y - MARGIN];
  const [width, height] = [bounds.width + 2 * MARGIN, bounds.height + 2 * MARGIN];
  const background = document.createElementNS(canvas.namespaceURI, 'rect');
  setAttributes(background, { x, y, width, height, fill: getComputedStyle(canvas).backgroundColor });
  setAttributes(copy, { width, height, viewBox: `${x} ${y} ${width} ${height}` });
  copy.prepend(background);
  return new XMLSerializer().serializeToString(copy).replace(NOT_XML, '\ufffd');
}

function setAttributes(element: Element, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}
