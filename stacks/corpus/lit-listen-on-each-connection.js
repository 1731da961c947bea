// Expects subscription-leak. An element listens each time that it is attached, and never stops.
import './lib/dom.js';
import { LitElement } from 'lit';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const session = traceEmitter(new EventTarget(), { name: 'session' });

class UserMenu extends LitElement {
  connectedCallback() {
    super.connectedCallback();
    session.addEventListener('expired', () => this.requestUpdate()); // faulty
  }
}

class MendedUserMenu extends LitElement {
  redraw = () => this.requestUpdate();
  connectedCallback() {
    super.connectedCallback();
    session.addEventListener('expired', this.redraw);
  }
  disconnectedCallback() {
    super.disconnectedCallback();
    session.removeEventListener('expired', this.redraw);
  }
}
customElements.define('user-menu', hasBug ? UserMenu : MendedUserMenu);

const menu = document.createElement('user-menu');
for (let page = 0; page < 3; page++) {
  document.body.append(menu);
  session.dispatchEvent(new Event('expired'));
  menu.remove();
}
await finish();
