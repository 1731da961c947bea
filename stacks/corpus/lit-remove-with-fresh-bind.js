// Expects failed-unsubscribe. An element binds its method once to add it, and once more to remove it.
import './lib/dom.js';
import { html, LitElement } from 'lit';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

traceEmitter(document);

class ShortcutHint extends LitElement {
  #onKey = this.onKey.bind(this);
  connectedCallback() {
    super.connectedCallback();
    document.addEventListener('keydown', hasBug ? this.onKey.bind(this) : this.#onKey);
  }
  disconnectedCallback() {
    super.disconnectedCallback();
    document.removeEventListener('keydown', hasBug ? this.onKey.bind(this) : this.#onKey); // faulty
  }
  onKey({ key }) {
    this.title = key;
  }
  render() {
    return html`<kbd>?</kbd>`;
  }
}
customElements.define('shortcut-hint', ShortcutHint);

const hints = [new ShortcutHint(), new ShortcutHint()];
document.body.append(...hints);
document.dispatchEvent(new KeyboardEvent('keydown', { key: '?' }));
for (const hint of hints) hint.remove();
await finish();
