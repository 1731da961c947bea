/** Strokes on a 16 by 16 grid. */
const PATHS = {
  record:
    'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5M8 6a2 2 0 1 0 0 4a2 2 0 0 0 0-4M8 7.3a.7.7 0 1 0 0 1.4a.7.7 0 0 0 0-1.4',
  stop: 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5M6.2 6.2h3.6v3.6H6.2zM7.4 7.4h1.2v1.2H7.4z',
  clear: 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5M3.6 3.6l8.8 8.8',
  filter: 'M3 3.75h10L9 8.75v4H7v-4z',
  download: 'M8 2v8M4.75 7L8 10.25L11.25 7M2.75 11v2.25h10.5V11',
  upload: 'M8 10.5v-8M4.75 5.5L8 2.25l3.25 3.25M2.75 11v2.25h10.5V11',
  compare: 'M2.5 5.25H13M10.25 2.5L13 5.25L10.25 8M13.5 10.75H3M5.75 8L3 10.75l2.75 2.75',
  more: 'M4.5 6.5L8 10l3.5-3.5',
  add: 'M3 8h10M8 3v10',
  close: 'M4 4l8 8M12 4l-8 8',
  zoom: 'M6.75 2.5a4.25 4.25 0 1 0 0 8.5a4.25 4.25 0 0 0 0-8.5M10 10l3.75 3.75M5 6.75h3.5M6.75 5v3.5',
  follow: 'M2.5 8H10M7 4.75L10.25 8L7 11.25M13 3.5v9',
  error: 'M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 0 0 0-11M6 6l4 4M10 6l-4 4',
  warning: 'M8 2.5l6 10.75H2zM8 6.75v3M8 11.4v.1',
  lock: 'M4 7.25h8v6H4zM5.75 7V5a2.25 2.25 0 0 1 4.5 0v2',
  settings:
    'M2.5 5H9M12 5h1.5M2.5 11H4M7 11h6.5M10.5 3.5a1.5 1.5 0 1 0 0 3a1.5 1.5 0 0 0 0-3M5.5 9.5a1.5 1.5 0 1 0 0 3a1.5 1.5 0 0 0 0-3',
  mute: 'M2.5 6.25h2.25L8 3.5v9L4.75 9.75H2.5zM10.5 6.25l3.5 3.5M14 6.25l-3.5 3.5',
  pointer: 'M3.5 2.5l9.5 4.25l-4.25 1.75L7 12.75z',
  caused: 'M4.5 3v6h7M9.5 6.5L12 9l-2.5 2.5',
  later: 'M4.5 2.5V4M4.5 6.5V7M4.5 9H5M7.5 9h.5M10.5 9h1M9.5 6.5L12 9l-2.5 2.5',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton(props: { icon: IconName; label: string; onClick: () => void }) {
  return (
    <button type="button" class="tool" aria-label={props.label} title={props.label} onClick={props.onClick}>
      <Icon name={props.icon} />
    </button>
  );
}
