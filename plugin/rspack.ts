/** Rspack has webpack's interface for plugins and loaders. */
export { default } from './webpack.ts';
