import { html, LitElement } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import './cart-list.js';
import './checkout-form.js';
import './product-card.js';

const PRODUCTS = [
  { id: 'sencha', name: 'Sencha', price: 7 },
  { id: 'assam', name: 'Assam', price: 5 },
  { id: 'oolong', name: 'Oolong', price: 9 },
];

class ShopApp extends LitElement {
  static properties = { cart: { state: true } };

  constructor() {
    super();
    this.cart = [];
    this.addEventListener('checkout', this.#placeOrder);
  }

  get total() {
    return this.cart.reduce((sum, { price }) => sum + price, 0);
  }

  render() {
    return html`
      <section @add-to-cart=${this.onAddToCart}>
        ${repeat(
          PRODUCTS,
          ({ id }) => id,
          (product) => html`<product-card .product=${product}></product-card>`,
        )}
      </section>
      <cart-list
        .items=${this.cart}
        @remove-item=${({ detail }) => (this.cart = this.cart.toSpliced(detail.index, 1))}
      ></cart-list>
      <p id="total">Total: ${this.total}</p>
      <checkout-form ?disabled=${this.cart.length === 0}></checkout-form>
    `;
  }

  onAddToCart({ detail }) {
    this.cart = [...this.cart, detail.product];
  }

  #placeOrder({ detail }) {
    const order = { customer: detail.name, items: this.cart, total: this.total };
    this.cart = [];
    this.dispatchEvent(new CustomEvent('order-placed', { detail: order, bubbles: true }));
  }
}

customElements.define('shop-app', ShopApp);
