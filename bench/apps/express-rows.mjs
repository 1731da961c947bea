import { atMost, median, medianRatio } from '../table.mjs';
import { describeKept } from './own-publishes.mjs';
import { reportProfile } from './profile.mjs';
import { runExpress } from './run-express.mjs';

const ROUNDS = 3;
const REQUESTS_FOR_CPU = 5000;
const REQUESTS_FOR_MEMORY = 30_000;

/** The event of each publish. A socket has a `finish` too, which is not the one that the app subscribes to. */
function eventsIn({ publishes, buses }) {
  const responses = new Set(buses.filter(({ name }) => name === 'ServerResponse').map(({ id }) => id));
  return publishes.map(({ event, bus }) => (event === 'finish' && !responses.has(bus) ? 'other' : event));
}

function countKept(runs) {
  const made = {};
  for (const [event, count] of runs.flatMap((run) => Object.entries(run.made))) {
    made[event] = (made[event] ?? 0) + count;
  }
  const kept = runs.flatMap(({ trace }) => eventsIn(trace));
  return { own: describeKept(made, kept), kept: kept.length };
}

async function profileExpress(name, requests) {
  const { profiles } = await runExpress({ requests, traced: true, profile: true });
  for (const [role, profile] of profiles) reportProfile(`${name}-${role}`, profile);
  return [];
}

export async function measureCpu({ target, targetWithCommand }, { name, rounds = ROUNDS, profile }) {
  const requests = REQUESTS_FOR_CPU;
  if (profile) return profileExpress(name, requests);
  const plainTimes = [];
  const runs = [];
  for (let round = 0; round < rounds; round++) {
    plainTimes.push((await runExpress({ requests, traced: false })).program.milliseconds);
    runs.push(await runExpress({ requests, traced: true }));
  }
  const counts = countKept(runs);
  const line = (title, times, most) => ({
    title,
    untraced: `${median(plainTimes).toFixed(0)} ms`,
    traced: `${median(times).toFixed(0)} ms`,
    result: atMost(medianRatio(times, plainTimes), most),
    ...counts,
  });
  const programTimes = runs.map(({ program }) => program.milliseconds);
  const wholeTimes = runs.map(({ program, command }) => program.milliseconds + command.milliseconds);
  return [
    line(
      `express: the program's CPU time for ${requests.toLocaleString('en')} requests`,
      programTimes,
      target,
    ),
    line("express: the same with the command's", wholeTimes, targetWithCommand),
  ];
}

export async function measureMemory({ target }, { name, profile }) {
  const requests = REQUESTS_FOR_MEMORY;
  if (profile) return profileExpress(name, requests);
  const run = await runExpress({ requests, traced: true });
  return [
    {
      title: `express: the command's peak memory after ${requests.toLocaleString('en')} requests, in MB`,
      result: atMost(run.command.megabytes, target, 0),
      ...countKept([run]),
    },
  ];
}
