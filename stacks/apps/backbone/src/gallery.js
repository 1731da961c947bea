const CARDS = 25;

const card = (number) => ({
  tag: 'article',
  style: { display: 'inline-block', width: '160px' },
  fields: { title: `Card ${number}` },
  children: [
    { tag: 'h3', text: `Tea ${number}`, fields: { lang: 'en' } },
    { tag: 'p', text: 'Picked in spring.', fields: { lang: 'en' } },
    { tag: 'button', text: 'Order', fields: { type: 'button', name: `order-${number}` } },
  ],
});

/** A section of 101 blocks. */
export const gallery = (title) => ({
  tag: 'section',
  text: title,
  children: Array.from({ length: CARDS }, (_, index) => card(index + 1)),
});
