import { expect, test } from 'vitest';
import { withoutPreload, withPreload } from './traced-environment.ts';

const tracer = { preload: '/my "tools"/preload.js', spool: '/tmp/spool' };
const OPTION = String.raw`--require "/my \"tools\"/preload.js"`;

test.for([
  [undefined, OPTION],
  ['', `${OPTION} `],
  ['--require ./set-up.cjs', `${OPTION} --require ./set-up.cjs`],
  ['--require /app/.pnp.cjs --trace-warnings', `--require /app/.pnp.cjs ${OPTION} --trace-warnings`],
])(
  'NODE_OPTIONS of %j gets the preload once and in its place, and loses it again exactly',
  ([given, traced]) => {
    const env = given === undefined ? {} : { NODE_OPTIONS: given };
    expect(withPreload(withPreload(env, tracer), tracer)).toEqual({ NODE_OPTIONS: traced });
    expect(withoutPreload({ NODE_OPTIONS: traced }, tracer)).toStrictEqual(env);
  },
);
