import { traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';

traceEmitter(EventTarget.prototype);
Object.assign(window, { exportTrace, calls: [] });
