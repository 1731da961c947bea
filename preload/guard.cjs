// The file that Node is told to preload, which is copied into the build as it is. Under the permission model, newer
// releases of Node may read this one file and no other, so it must not fail for want of the rest.
const say = (text) => require('node:fs').writeSync(2, `pubscope: a Node process is not traced${text}\n`);

try {
  if (process.permission) say(", since it uses Node's permission model");
  else require('./pubscope-preloaded.js');
} catch (error) {
  say(`: ${String(error).split('\n')[0]}`);
}
