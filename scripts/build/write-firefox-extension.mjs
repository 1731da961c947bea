import { cpSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'dist/extension-firefox';

function forFirefox(chromeManifest) {
  const {
    minimum_chrome_version: _,
    optional_permissions,
    optional_host_permissions,
    ...shared
  } = chromeManifest;
  return {
    ...shared,
    // Firefox's DevTools cannot ask for a permission.
    permissions: optional_permissions,
    host_permissions: optional_host_permissions,
    background: { scripts: ['background.js'] },
    // Firefox's default adds `upgrade-insecure-requests`, which would keep an http site's source maps from loading.
    content_security_policy: { extension_pages: "script-src 'self'" },
    browser_specific_settings: {
      gecko: {
        id: '@pubscope',
        strict_min_version: '153.0',
        data_collection_permissions: { required: ['none'] },
      },
    },
  };
}

/** Puts Chrome's files, with Firefox's manifest, beside the background script. */
export function writeFirefoxExtension() {
  cpSync('dist/extension', FOLDER, { recursive: true });
  const manifest = JSON.parse(readFileSync('dist/extension/manifest.json', 'utf8'));
  writeFileSync(`${FOLDER}/manifest.json`, JSON.stringify(forFirefox(manifest), null, 2));
}
