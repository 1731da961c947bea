import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';

export const BACKBONE_1_1 = 'todomvc/examples/backbone/bower_components/backbone/backbone.js';

/** A package as one CommonJS module. Backbone does without jQuery. */
export const bundleLibrary = (path: string, minify = false) =>
  buildSync({
    stdin: { contents: `module.exports = require('${path}');`, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    format: 'cjs',
    external: ['jquery', 'underscore'],
    logLevel: 'error',
    minify,
  }).outputFiles[0]!.text;

/** Each call gives a copy of its own, whose prototypes a test may trace. */
export function runLibrary(code: string) {
  const module = { exports: {} };
  const require = (name: string) =>
    name === 'underscore' ? createRequire(import.meta.url)(name) : undefined;
  compileFunction(code, ['module', 'exports', 'require', 'window'])(module, module.exports, require, {});
  return module.exports;
}

export const loadLibrary = (path: string) => runLibrary(bundleLibrary(path));
