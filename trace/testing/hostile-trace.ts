import { TraceBuilder } from './build-trace.ts';

/** Names that would be markup, a command or a break in some output. */
export const HOSTILE_NAMES = [
  '</script><img src=x onerror="window.ran=1"><!--',
  '"] --> evil["x"]\n  click n1 "javascript:window.ran=1"',
  '`` [link](http://localhost/) **bold** @someone \\| a | b `',
  '\u001b[2J\u001b]0;title\u0007\u009b31m\u202eevil\r',
  '%%{init: {}}%% fa:fa-car $$x$$ #35; &amp; www.example.com',
  '1. _list_',
];

/** Each name as an event, a bus, a subscriber, a site, a payload, an error and part of the note. */
export function hostileTrace(): TraceBuilder {
  const builder = new TraceBuilder();
  builder.trace.note = `${HOSTILE_NAMES.join('\n')}\n\`\`\`\n# heading`;
  builder.trace.contexts[0]!.url += HOSTILE_NAMES[2];
  for (const name of HOSTILE_NAMES) {
    const bus = builder.bus('bus');
    const to = builder.subscribe(name, name, { bus });
    const error = { name, message: name, stack: [] };
    builder.publish(name, {
      bus,
      from: name,
      payload: { [name]: name },
      deliveries: [{ to, duration: 0.5, outcome: 'threw', error }],
    });
  }
  return builder;
}
