import { existsSync } from 'node:fs';
import { runCommand } from './run-command.mjs';

export const canInstallFromDebian = () => process.getuid?.() === 0 && existsSync('/etc/debian_version');

/** A failure is only a warning: the caller looks for the programs afterwards. */
export function installFromDebian(packages) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  try {
    runCommand('apt-get', ['update'], { env });
    runCommand('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], { env });
  } catch (error) {
    console.warn(error.message);
  }
}
