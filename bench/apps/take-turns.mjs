const WARM_UP = { least: 3, most: 25, seconds: 5 };
const MEASURED = { least: 9, most: 61, seconds: 15 };

async function runRounds(cases, { least, most, seconds }) {
  const names = Object.keys(cases);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  const end = performance.now() + seconds * 1000;
  for (let round = 0; round < most && (round < least || performance.now() < end); round++) {
    // A different case goes first each time, so that none always follows the same one.
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(round + turn) % names.length];
      times[name].push(await cases[name].round());
    }
  }
  return times;
}

export const warmUp = (cases) => runRounds(cases, WARM_UP);

/** What each case's `round()` gave, in many short rounds in which they take turns. */
export const takeTurns = (cases) => runRounds(cases, MEASURED);
