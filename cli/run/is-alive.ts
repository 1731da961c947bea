import { readFileSync } from 'node:fs';

/** In a container with no init process, nothing collects an orphan that has ended. Only Linux tells. */
function isZombie(pid: number): boolean {
  try {
    const parent = /\) Z (\d+) [^)]*$/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))?.[1];
    return parent !== undefined && Number(parent) !== process.pid;
  } catch {
    return false;
  }
}

/** A child of this process counts as alive until its `exit` event, which says how it ended. */
export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
