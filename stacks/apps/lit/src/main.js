import './tracing.js';
import './shop-app.js';

function write(text) {
  document.querySelector('#log').append(Object.assign(document.createElement('li'), { textContent: text }));
}

function logOrder({ detail }) {
  write(`Order for ${detail.customer}: ${detail.total}`);
}

document.addEventListener('order-placed', logOrder);
document.addEventListener('add-to-cart', ({ detail }) => write(`Added ${detail.product.name}`));
