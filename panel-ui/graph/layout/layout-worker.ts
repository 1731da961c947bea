import { fullLayout } from './full-layout.ts';
import type { Shape } from './layout.ts';

const EDGE_BUDGET = 2000;

addEventListener('message', ({ data }: MessageEvent<Shape>) => postMessage(fullLayout(data, EDGE_BUDGET)));
