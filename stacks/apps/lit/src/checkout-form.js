import { html, LitElement } from 'lit';

class CheckoutForm extends LitElement {
  static properties = { disabled: { type: Boolean }, named: { state: true } };

  render() {
    return html`
      <form id="checkout" @submit=${this.onSubmit}>
        <label
          >Name <input id="name" name="name" @input=${({ target }) => (this.named = target.value !== '')}
        /></label>
        <label>Password <input id="password" name="password" type="password" /></label>
        <button id="order" ?disabled=${this.disabled || !this.named}>Place order</button>
      </form>
    `;
  }

  onSubmit(event) {
    event.preventDefault();
    const detail = Object.fromEntries(new FormData(event.target));
    this.dispatchEvent(new CustomEvent('checkout', { detail, bubbles: true, composed: true }));
    event.target.reset();
    this.named = false;
  }
}

customElements.define('checkout-form', CheckoutForm);
