// Drives the built extension in a real browser. Plain JavaScript, so that scripts and benchmarks can use it.
export { openDevTools } from './devtools-window.mjs';
export { downloadFrom, downloadTrace } from './download-trace.mjs';
export { findInSource } from './find-in-source.mjs';
export { builtExtension, launchBrowser } from './launch-browser.mjs';
export { openPanel } from './open-panel.mjs';
export { poll } from './poll.mjs';
export { fixturePath, serveBuild, serveDev } from './serve-fixture.mjs';
export { serveStatic } from './static-server.mjs';
