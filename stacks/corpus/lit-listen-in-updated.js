// Expects subscription-leak. An element adds a listener after every update, and not only the first.
import './lib/dom.js';
import { html, LitElement } from 'lit';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const theme = traceEmitter(new EventTarget(), { name: 'theme' });

class SalesChart extends LitElement {
  static properties = { year: {} };
  firstUpdated() {
    if (!hasBug) theme.addEventListener('change', () => this.paint());
  }
  updated() {
    if (hasBug) theme.addEventListener('change', () => this.paint()); // faulty
  }
  paint() {}
  render() {
    return html`${this.year}`;
  }
}
customElements.define('sales-chart', SalesChart);

const chart = document.body.appendChild(document.createElement('sales-chart'));
for (const year of [2023, 2024]) {
  chart.year = year;
  await chart.updateComplete;
  theme.dispatchEvent(new Event('change'));
}
await finish();
