import { PublishList } from '../../trace/answers/publish-list.ts';
import { caveats } from '../../trace/convert/summary-tables.ts';
import { checkedFilter } from '../../trace/filter/checked-filter.ts';
import type { PublishRecord } from '../../trace/store/records.ts';
import { printable } from '../../trace/text/printable.ts';
import type { Command } from '../command.ts';
import { openTrace, writeOut } from '../trace-files.ts';

function* textLines(publishes: readonly PublishRecord[], all: PublishList): Generator<string> {
  for (const publish of publishes) yield `${all.line(publish)}\n`;
}

function* jsonLines(publishes: readonly PublishRecord[], all: PublishList): Generator<string> {
  yield '[';
  for (const [index, publish] of publishes.entries()) {
    yield `${index > 0 ? ',' : ''}\n${printable(all.json(publish))}`;
  }
  yield publishes.length > 0 ? '\n]\n' : ']\n';
}

export const list: Command = {
  usage: 'FILE [--filter TERMS] [--json]',
  about: 'Print one line for each publish',
  file: 'required',
  options: {
    filter: {
      type: 'string',
      multiple: true,
      about: `the panel's filter, as 'event:cart from:Form is:error'. Write --filter=-TERM if it begins with a minus`,
    },
    json: { type: 'boolean', about: 'print a JSON array, with each delivery and the whole payload' },
  },
  async run(file, values) {
    const filter = checkedFilter(((values.filter ?? []) as string[]).join(' '));
    const { store } = await openTrace(file!);
    const all = new PublishList(store);
    const notes = [...all.losses(filter), ...caveats(store).map((text) => `May be incomplete: ${text}`)];
    for (const note of notes) console.error(`pubscope: ${printable(note)}`);
    await writeOut((values.json ? jsonLines : textLines)(all.matching(filter), all), '-');
    return 0;
  },
};
