// Expects no-subscriber. A list listens for its rows' event, which was made without `bubbles`.
import './lib/dom.js';
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';
import { html, LitElement, render } from 'lit';

traceEmitter(EventTarget.prototype);

class TodoRow extends LitElement {
  complete() {
    this.dispatchEvent(new CustomEvent('done', hasBug ? {} : { bubbles: true })); // faulty
  }
}
customElements.define('todo-row', TodoRow);

function strikeOut() {}
render(html`<div @done=${strikeOut}><todo-row></todo-row></div>`, document.body);
document.querySelector('todo-row').complete();
await finish();
