import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';

/** The command that opens a URL, if there is one. */
function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER === 'none') return undefined;
  if (BROWSER) return existsSync(BROWSER) ? [BROWSER] : BROWSER.trim().split(/\s+/);
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  // With no desktop, xdg-open starts a browser for the terminal.
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

/** Never throws, and never holds the command up. Calls `onFailure` once it is clear that no browser will come. */
export function openBrowser(url: string, onFailure: () => void): void {
  const [command, ...args] = opener() ?? [];
  if (!command) return onFailure();
  try {
    // Detached, so that Ctrl+C does not close the browser.
    spawn(command, [...args, url], { stdio: 'ignore', detached: true })
      .on('error', onFailure)
      .on('exit', (code) => {
        if (code !== 0) onFailure();
      })
      .unref();
  } catch {
    onFailure();
  }
}
