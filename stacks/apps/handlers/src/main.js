import './tracing.js';
import './with-lit.js';
import './with-preact.js';
import './with-vue.js';
