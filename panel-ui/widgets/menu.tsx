import type { Signal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';

export interface MenuItem {
  readonly label: string;
  readonly hint?: string;
  readonly run: () => void;
  /** Draws a line above it. */
  readonly startsGroup?: boolean;
}

export interface MenuRequest {
  readonly label: string;
  readonly items: readonly MenuItem[];
  /** In the window's coordinates. */
  readonly x: number;
  readonly y: number;
  /** Gets the focus back. */
  readonly opener: HTMLElement | null;
}

/** Opens the panel's menu at the pointer for a `contextmenu` event, and otherwise under `anchor`. */
export function openMenu(
  menu: Signal<MenuRequest | null>,
  event: Event,
  label: string,
  items: readonly MenuItem[],
  anchor = event.currentTarget as Element,
): void {
  event.preventDefault();
  // DevTools shows its own menu for an event that reaches the document.
  event.stopPropagation();
  const { left, bottom } = anchor.getBoundingClientRect();
  const byPointer = event instanceof MouseEvent && event.type === 'contextmenu' && event.button === 2;
  const opener = (anchor.getRootNode() as Document | ShadowRoot).activeElement as HTMLElement | null;
  menu.value = {
    label,
    items,
    opener,
    x: byPointer ? event.clientX : left,
    y: byPointer ? event.clientY : bottom,
  };
}

export function Menu({ menu }: { menu: Signal<MenuRequest | null> }) {
  const request = menu.value;
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = root.current;
    if (!request || !element) return;
    const panel = element.parentElement!.getBoundingClientRect();
    const within = (wanted: number, room: number) => `${Math.max(0, Math.min(wanted, room - 4))}px`;
    element.style.left = within(request.x - panel.left, panel.width - element.offsetWidth);
    element.style.top = within(request.y - panel.top, panel.height - element.offsetHeight);
    element.querySelector('button')?.focus();
  }, [request]);
  if (!request) return null;

  const close = () => {
    menu.value = null;
    request.opener?.focus();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    event.stopPropagation();
    const buttons = [...root.current!.querySelectorAll('button')];
    const at = buttons.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (to !== undefined) buttons.at(to % buttons.length)!.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent) => {
    if (menu.value === request && !root.current?.contains(relatedTarget as Node | null)) menu.value = null;
  };
  return (
    <div
      ref={root}
      class="menu"
      role="menu"
      aria-label={request.label}
      onKeyDown={onKeyDown}
      onFocusOut={onFocusOut}
    >
      {request.items.map(({ label, hint, run, startsGroup }) => (
        <button
          key={label}
          type="button"
          role="menuitem"
          tabIndex={-1}
          class={startsGroup ? 'clip starts-group' : 'clip'}
          onPointerMove={(event) => event.currentTarget.focus()}
          // Safari gives a clicked button no focus, which would close the menu before the click.
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => {
            close();
            run();
          }}
        >
          {label} {hint && <span class="muted">{hint}</span>}
        </button>
      ))}
    </div>
  );
}
