import { asPanel, markAsPanel } from './mark-as-panel.ts';

const TAG = 'pubscope-dock';
const MIN_HEIGHT = 160;
const KEY_STEP = 40;

const STYLES = `
:host { all: initial !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.toggle, .dock {
  position: fixed;
  z-index: 2147483647;
  color-scheme: light dark;
  color: light-dark(#1f1f1f, #e3e3e3);
  background: light-dark(#fff, #282828);
  font: 12px/16px system-ui, sans-serif;
  direction: ltr;
  --line: light-dark(#c7c7c7, #5e5e5e);
  --accent: light-dark(#0b57d0, #a8c7fa);
}
.toggle {
  right: 12px;
  bottom: 12px;
  padding: 5px 12px;
  border: 1px solid var(--line);
  border-radius: 14px;
  box-shadow: 0 1px 4px #0004;
  font-weight: 600;
  cursor: pointer;
}
.toggle:hover { color: var(--accent); }
.toggle[aria-expanded='true'] {
  bottom: calc(var(--height) - 1px);
  border-bottom: 0;
  border-radius: 8px 8px 0 0;
  box-shadow: none;
}
.toggle[aria-expanded='true']::after { content: '×' / ''; margin-left: 8px; }
.toggle:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
.dock {
  inset: auto 0 0;
  height: var(--height);
  border-top: 1px solid var(--line);
  box-shadow: 0 -2px 8px #0002;
}
.edge { position: absolute; inset: -4px 0 auto; height: 6px; cursor: ns-resize; touch-action: none; outline: 0; }
.edge:hover, .edge:focus-visible { background: var(--accent); }
.panel { height: 100%; }
@media print { .toggle, .dock { display: none; } }`;

/** Typing and clicking in the panel must not work the app's shortcuts, or close its menus. */
const KEPT_INSIDE = `keydown keyup keypress beforeinput input change click dblclick contextmenu wheel
  pointerdown mousedown touchstart focusin focusout copy cut paste`.split(/\s+/);

/** Puts a button in a corner of the top page, which opens the panel. The panel's code loads on the first press. */
export function dockPanel(): void {
  if (typeof document === 'undefined' || isInReachOfParent()) return;
  if (document.readyState === 'loading') {
    document.addEventListener('DOMContentLoaded', dockPanel, { once: true });
    return;
  }
  if (!document.querySelector(TAG)) asPanel(addDock);
}

function addDock(): void {
  const host = document.createElement(TAG);
  markAsPanel(host);
  const root = host.attachShadow({ mode: 'open' });
  // A constructed sheet needs no leave from the page's Content Security Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
  for (const type of KEPT_INSIDE) root.addEventListener(type, (event) => event.stopPropagation());

  const frame = add(root, 'div', {});
  const dock = add(frame, 'section', { class: 'dock', 'aria-label': 'Pubscope', hidden: '' });
  const toggle = add(frame, 'button', { class: 'toggle', type: 'button', 'aria-expanded': 'false' });
  toggle.textContent = 'Pubscope';
  addResizingEdge(dock, frame);
  const panel = add(dock, 'div', { class: 'panel' });

  let loading: Promise<void> | undefined;
  toggle.addEventListener('click', () => {
    dock.hidden = !dock.hidden;
    toggle.setAttribute('aria-expanded', String(!dock.hidden));
    loading ??= loadPanel(panel);
  });
  // Tab then leads from the button into the panel.
  frame.prepend(toggle);
  // Outside the body, which an app may replace or count the children of.
  document.documentElement.append(host);
}

/** The panel of a page shows its same-origin frames too. */
const isInReachOfParent = (): boolean => globalThis.frameElement !== null;

async function loadPanel(element: HTMLElement): Promise<void> {
  try {
    const { mountPanel } = await import('./index.ts');
    mountPanel(element);
  } catch (error) {
    element.style.padding = '16px';
    element.textContent = `The panel did not load. Reload the page to try again. ${String(error)}`;
  }
}

function addResizingEdge(dock: HTMLElement, frame: HTMLElement): void {
  const edge = add(dock, 'div', {
    class: 'edge',
    role: 'separator',
    tabindex: '0',
    'aria-label': 'Height of the panel',
  });
  function resize(pixels: number): void {
    const percent = Math.min(90, Math.round((100 * Math.max(MIN_HEIGHT, pixels)) / (innerHeight || 1)));
    frame.style.setProperty('--height', `${percent}vh`);
    edge.setAttribute('aria-valuenow', String(percent));
  }
  resize(innerHeight / 2);
  edge.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    edge.setPointerCapture(event.pointerId);
  });
  edge.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (edge.hasPointerCapture(pointerId)) resize(innerHeight - clientY);
  });
  edge.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    resize(dock.offsetHeight + (event.key === 'ArrowUp' ? KEY_STEP : -KEY_STEP));
  });
}

function add(parent: ParentNode, tag: string, attributes: Record<string, string>): HTMLElement {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  parent.append(element);
  return element;
}
