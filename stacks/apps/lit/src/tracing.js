import { configure, traceEmitter } from 'pubscope';

const query = new URLSearchParams(location.search);

if (!query.has('untraced')) {
  if (query.has('thin')) configure({ thin: true });
  traceEmitter(EventTarget.prototype);
}
