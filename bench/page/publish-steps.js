/** One publish on each kind of bus, as text: every case compiles its own loop, and the plugin rewrites some. */
export const STEPS = {
  TracedEvent: 'it.publish(order(id))',
  eventemitter3: `it.emit('order', order(id))`,
};
