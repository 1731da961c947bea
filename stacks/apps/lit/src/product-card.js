import { html, LitElement } from 'lit';

class ProductCard extends LitElement {
  static properties = { product: { attribute: false } };

  render() {
    const { id, name, price } = this.product;
    return html`<p>${name}, ${price} <button id="add-${id}" @click=${this.addToCart}>Add</button></p>`;
  }

  addToCart() {
    const detail = { product: this.product, card: this };
    this.dispatchEvent(new CustomEvent('add-to-cart', { detail, bubbles: true, composed: true }));
  }
}

customElements.define('product-card', ProductCard);
