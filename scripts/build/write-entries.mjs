// Each host gets one copy of the library for `import` and `require` alike, and so one recorder: a bundler the ES
// modules, by the `module` condition, and Node the CommonJS files. The types are declared once too, as CommonJS.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, posix } from 'node:path';
import { projectRoot } from '../setup/project-root.mjs';

const write = (path, text) => writeFileSync(join(projectRoot, path), `${text}\n`);
const specifier = (from, to) => `./${posix.relative(posix.dirname(from), to)}`;

/** Marks the built CommonJS files as such, and writes the ES modules that lead to them. */
export function writeEntries() {
  for (const folder of ['dist/cjs', 'dist/types']) {
    write(`${folder}/package.json`, JSON.stringify({ type: 'commonjs', sideEffects: false }));
  }
  const { exports } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  for (const { node, require, types } of Object.values(exports).filter((entry) => entry.require)) {
    // By name, since `export *` would pass on `__esModule` too.
    const names = Object.keys(createRequire(import.meta.url)(join(projectRoot, require)));
    write(node, `export { ${names.join(', ')} } from '${specifier(node, require)}';`);
    write(types.import, `export * from '${specifier(types.import, types.default).replace(/d\.ts$/, 'js')}';`);
  }
  for (const [subpath, entry] of Object.entries(exports)) {
    if (entry.require && subpath !== '.') writeStubFolder(posix.basename(subpath), entry);
  }
  for (const entry of Object.values(exports).filter((entry) => entry.import)) {
    writePluginEntries(posix.basename(entry.import, '.js'));
  }
  // The plugins give this file its text. It is imported for its effects, which the package says it has none of.
  mkdirSync(join(projectRoot, 'dist/start'));
  write('dist/start/pubscope-start.js', 'export {};');
  write('dist/start/package.json', JSON.stringify({ type: 'module', sideEffects: true }));
}

/** A resolver that knows no `exports` takes `pubscope/off` for a folder in the package's root. */
function writeStubFolder(name, entry) {
  const manifest = {
    description: `Leads resolvers that know no \`exports\` to pubscope/${name}.`,
    sideEffects: false,
    main: posix.join('..', entry.require),
    module: posix.join('..', entry.module),
    types: posix.join('..', entry.types.default),
  };
  mkdirSync(join(projectRoot, name), { recursive: true });
  write(`${name}/package.json`, JSON.stringify(manifest, null, 2));
}

/** A plugin is an ES module's default export. `require` gives the function itself, which is its own `default` too. */
function writePluginEntries(name) {
  const path = `dist/plugin/${name}`;
  write(
    `${path}.cjs`,
    `module.exports = require('./${name}.js').default;\nmodule.exports.default = module.exports;`,
  );
  write(
    `${path}.d.cts`,
    `import declared = require('../types/plugin/${name}.js');
declare const plugin: typeof declared.default & { default: typeof declared.default };
export = plugin;`,
  );
  write(
    `${path}.d.ts`,
    `import plugin from './${name}.cjs';\ndeclare const exported: typeof plugin.default;\nexport default exported;`,
  );
}
