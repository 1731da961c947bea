import { TraceBuilder } from './build-trace.ts';

/** A click adds a hat, whose subscriber throws, and a shoe. A library ticks to itself, and some publishes were lost. */
export function cartTrace(): TraceBuilder {
  const builder = new TraceBuilder();
  const bus = builder.bus('Store');
  const onClick = builder.subscribe('click', 'Button.onClick', { bus });
  const total = builder.subscribe('cart:add', 'Total.update', { bus });
  const click = builder.publish('click', {
    bus,
    at: 1,
    from: 'Cart.add',
    deliveries: [{ to: onClick, duration: 9 }],
  });
  const error = { name: 'TypeError', message: 'no price', stack: [builder.site('Price.of')] };
  const added = { bus, from: 'Cart.add', cause: click.deliveries[0]!.id };
  builder.publish('cart:add', {
    ...added,
    at: 5,
    payload: { sku: 'hat' },
    deliveries: [{ to: total, duration: 2, outcome: 'threw', error }],
  });
  builder.publish('cart:add', { ...added, at: 8, payload: { sku: 'shoe' }, deliveries: [{ to: total }] });
  builder.site('Clock.tick', { file: 'node_modules/clock/index.js', library: true });
  builder.publish('tick', { bus, at: 20, from: 'Clock.tick' });
  builder.thin('tick', { bus, at: 21, count: 40 });
  builder.trace.dropped = 7;
  return builder;
}
