/** Prints rows, each an object with the same keys, as a Markdown table. */
export function printTable(title, rows) {
  const heads = Object.keys(rows[0]);
  const lines = [
    heads,
    heads.map(() => '---'),
    ...rows.map((row) => heads.map((head) => `${row[head] ?? ''}`)),
  ];
  const widths = heads.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`);
}

/** A measured value beside its target, saying so when it is missed. */
export const atMost = (value, target, digits = 2) =>
  `${value.toFixed(digits)} (${value <= target ? 'at most' : 'MISSED: target'} ${target})`;

/** For a cost whose target is to stay within a tenth of the figure that it has `reached`. */
export const withinATenth = (value, reached) => atMost(value, Number((reached * 1.1).toFixed(3)));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Compares each round with the same round of `others`, so that a change in the machine's speed cancels out. */
export const medianRatio = (times, others) => median(times.map((time, round) => time / others[round]));
