import * as v from 'valibot';
import type { Answer } from '../../trace/answers/answer-text.ts';
import type { AskedTrace } from '../../trace/answers/asked-trace.ts';
import { EVENT_SECTIONS, eventAnswer } from '../../trace/answers/event-answer.ts';
import { listAnswer } from '../../trace/answers/list-answer.ts';
import { PUBLISH_SECTIONS, publishAnswer } from '../../trace/answers/publish-answer.ts';
import { SUMMARY_SECTIONS, summaryAnswer } from '../../trace/answers/summary-answer.ts';
import { withTimeLimit } from './time-limit.ts';

export interface Tool<Entries extends v.ObjectEntries = v.ObjectEntries> {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** Its arguments, besides the file, the offset and the limit. */
  readonly entries: Entries;
  answer(asked: AskedTrace, question: v.InferOutput<v.ObjectSchema<Entries, undefined>>): Answer;
}

const tool = <Entries extends v.ObjectEntries>(definition: Tool<Entries>): Tool =>
  definition as unknown as Tool;

export const described = <Schema extends v.GenericSchema>(schema: Schema, text: string) =>
  v.pipe(schema, v.description(text));

const includeLibrary = v.optional(
  described(v.boolean(), 'Also show the traffic that libraries and Node keep to themselves.'),
);

const section = (names: string[]) =>
  v.optional(described(v.picklist(names), 'Show only this part, at more length.'));

const FILTER_LANGUAGE = `Filter terms are separated by spaces and must all hold. Text matches a part of a name, in any case.
cart: the event, the bus, the publisher, a subscriber, or their files
event:cart, bus:Store, context:worker: that name only
from:Form, to:cart.ts, in:Cart: the publisher, a subscriber, or either, by name or file
payload:FundB: the payload's JSON
slower:5ms: the total time
is:error, is:async, is:nested, is:pending: a subscriber failed; ran or settled later; published inside a subscriber; under way
-term negates. event:"cart:add" is exact. There is no OR: use a regular expression, as event:/^(add|remove)$/`;

export const TOOLS: readonly Tool[] = [
  tool({
    name: 'get_summary',
    title: 'Summary and problems',
    description:
      'Start here. The problems found in a pub/sub trace (errors, leaks, cycles, missed or misnamed events, failed unsubscribes, slow subscribers, races), each with its files and lines and its usual fix; then the busiest events, the slowest subscribers, the live subscriptions, and what the trace lacks.',
    entries: { includeLibrary, section: section(SUMMARY_SECTIONS) },
    answer: (asked, question) => summaryAnswer(asked, question.includeLibrary ?? false),
  }),
  tool({
    name: 'list_publishes',
    title: 'Publishes by filter',
    description: `One line for each publish, by time: its id, event, bus, publisher with file and line, deliveries, cause and the start of its payload.\n${FILTER_LANGUAGE}`,
    entries: {
      filter: v.optional(described(v.string(), 'As: event:cart is:error -from:test')),
      includeLibrary,
      newestFirst: v.optional(described(v.boolean(), 'Begin at the end of the trace.')),
    },
    answer: (asked, question) => withTimeLimit(() => listAnswer(asked, question)),
  }),
  tool({
    name: 'get_publish',
    title: 'One publish',
    description:
      'One publish: its payload, each subscriber that it reached with outcome, time and error, its stack, the chain of publishes that caused it, and those that it led to. In a payload, an object with "$type" stands for a value that is not JSON, or that was cut or redacted.',
    entries: {
      id: described(v.string(), 'As another answer gave it, such as p12.'),
      section: section(PUBLISH_SECTIONS),
    },
    answer: (asked, { id }) => publishAnswer(asked, id),
  }),
  tool({
    name: 'get_event',
    title: 'Who publishes and subscribes',
    description:
      'Who publishes an event, who subscribes to it (also those never called) and who unsubscribes, on every bus, with files, lines and counts, and its problems. For a name that the trace lacks, it suggests near ones.',
    entries: {
      event: described(v.string(), "The event's exact name, without its bus."),
      section: section(EVENT_SECTIONS),
    },
    answer: (asked, { event }) => eventAnswer(asked, event),
  }),
];
