import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PanelState } from '../state/panel-state.ts';
import type { Size } from '../widgets/use-size.ts';

const COLORS = [
  'bg',
  'bg-curtain',
  'text',
  'text-muted',
  'grid',
  'accent',
  'error',
  'publish',
  'work',
  'work-edge',
  'work-error',
  'wait',
  'async',
  'font',
] as const;

/** The theme's variables, by name. */
export type Palette = Record<(typeof COLORS)[number], string>;

/** Paints a canvas after each render, in CSS pixels. */
export function useCanvas(
  state: PanelState,
  { width, height }: Size,
  paint: (context: CanvasRenderingContext2D, palette: Palette) => void,
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  const cache = useRef<{ theme: string; palette: Palette }>(null);
  const theme = state.host.theme.value;
  useLayoutEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || width <= 0 || height <= 0) return;
    if (cache.current?.theme !== theme) cache.current = { theme, palette: readPalette(canvas) };
    const ratio = devicePixelRatio;
    const [deviceWidth, deviceHeight] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== deviceWidth) canvas.width = deviceWidth;
    if (canvas.height !== deviceHeight) canvas.height = deviceHeight;
    context.reset();
    context.scale(ratio, ratio);
    context.font = `10px ${cache.current.palette.font}`;
    context.textBaseline = 'middle';
    paint(context, cache.current.palette);
  });
  return ref;
}

function readPalette(element: Element): Palette {
  const style = getComputedStyle(element);
  return Object.fromEntries(COLORS.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Palette;
}
