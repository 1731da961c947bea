// What the browser tests drive the built extension with. The parts that `npm start` shares are in scripts/browser/.
export { openDevTools } from '../../scripts/browser/devtools-window.mjs';
export { downloadFrom, downloadTrace } from './download-trace.mjs';
export { findInSource } from './find-in-source.mjs';
export { builtExtension, launchBrowser } from '../../scripts/browser/launch-browser.mjs';
export { openPanel } from '../../scripts/browser/open-panel.mjs';
export { poll } from '../../scripts/browser/poll.mjs';
export { fixturePath, serveBuild, serveDev } from '../../scripts/browser/serve-fixture.mjs';
export { serveStatic } from '../../scripts/browser/static-server.mjs';
