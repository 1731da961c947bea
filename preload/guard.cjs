// The file that Node is told to preload, which is copied into the build as it is. Under the permission model, newer
// releases of Node may read this one file and no other, so it must not fail for want of the rest.
try {
  require('./pubscope-preloaded.js');
} catch (error) {
  const cause = process.permission ? "it uses Node's permission model" : String(error).split('\n')[0];
  require('node:fs').writeSync(2, `pubscope: a Node process is not traced, since ${cause}\n`);
}
