// Loaded with `--import` into the express app and into the command, as `process-probe.mjs?role=NAME`. It measures from
// a SIGURG, which nothing else uses or passes on, to the exit, and reports in lines of JSON on standard output. With
// `&profile=FILE` it also writes a CPU profile of that span.
import { existsSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { Session } from 'node:inspector';
import { isMainThread } from 'node:worker_threads';

const { role, profile, interval } = Object.fromEntries(new URL(import.meta.url).searchParams);
const report = (fields) => writeSync(1, `${JSON.stringify({ role, ...fields })}\n`);

/** On Linux `maxRSS` starts from the size of the parent process, which here may be the larger. */
function peakKilobytes() {
  if (!existsSync('/proc/self/status')) return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

/** Returns a function that writes the profile. A session on its own thread answers at once. */
function startProfile() {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.setSamplingInterval', { interval: Number(interval) });
  session.post('Profiler.start');
  return () =>
    session.post('Profiler.stop', (_error, result) => writeFileSync(profile, JSON.stringify(result.profile)));
}

function measureUntilExit() {
  const writeProfile = profile ? startProfile() : undefined;
  const start = process.cpuUsage();
  process.once('exit', () => {
    const { user, system } = process.cpuUsage(start);
    report({ milliseconds: (user + system) / 1000, megabytes: peakKilobytes() / 1024 });
    writeProfile?.();
  });
  report({ isMeasuring: true });
}

if (isMainThread) {
  process.once('SIGURG', measureUntilExit);
  report({ pid: process.pid });
}
