import { html, LitElement } from 'lit';

class CartList extends LitElement {
  static properties = { items: { attribute: false } };

  render() {
    return html`<ul>
      ${this.items.map((item, index) => this.renderItem(item, index))}
    </ul>`;
  }

  renderItem({ id, name }, index) {
    return html`<li>
      ${name} <button id="remove-${id}" @click=${() => this.removeItem(index)}>Remove</button>
    </li>`;
  }

  removeItem(index) {
    this.dispatchEvent(new CustomEvent('remove-item', { detail: { index } }));
  }
}

customElements.define('cart-list', CartList);
