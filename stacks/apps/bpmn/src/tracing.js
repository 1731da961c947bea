import EventBus from 'diagram-js/lib/core/EventBus';
import { configure, traceEmitter } from 'pubscope';

const query = new URLSearchParams(location.search);

if (!query.has('untraced')) {
  if (query.has('thin')) configure({ thin: true });
  // The prototype, because the modeler's modules subscribe while it is being constructed.
  traceEmitter(EventBus.prototype, {
    methods: { publish: 'fire', subscribe: 'on', unsubscribe: 'off', once: 'once' },
  });
}
