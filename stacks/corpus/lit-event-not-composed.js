// Expects no-subscriber. An event from a nested component bubbles, but stops at its parent's shadow root.
import './lib/dom.js';
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';
import { html, LitElement, render } from 'lit';

traceEmitter(EventTarget.prototype);

class ColorSwatch extends LitElement {
  pick() {
    this.dispatchEvent(new CustomEvent('color-picked', { bubbles: true, composed: !hasBug })); // faulty
  }
}
customElements.define('color-swatch', ColorSwatch);

class ColorPalette extends LitElement {
  render() {
    return html`<color-swatch></color-swatch>`;
  }
}
customElements.define('color-palette', ColorPalette);

function paint() {}
render(html`<main @color-picked=${paint}><color-palette></color-palette></main>`, document.body);
const palette = document.querySelector('color-palette');
await palette.updateComplete;
palette.shadowRoot.querySelector('color-swatch').pick();
await finish();
