import { transformSync } from 'esbuild';
import { positionOf } from '../../trace/source/testing/fund-app.ts';

/** A module that publishes twice from `Cart`, minified, with the sites that its map must give. */
export function cartScript(event = 'Added') {
  const source = `import { TracedEvent } from '/node_modules/pubscope/dist/pubscope.js';
const event = new (class extends TracedEvent { static eventName = '${event}' })();
class Cart {
  add() {
    event.publish(1);
  }
  remove() {
    event.publish(-1);
  }
}
new Cart().add();
new Cart().remove();
`;
  const { code, map } = transformSync(source, {
    minify: true,
    sourcemap: true,
    sourcefile: '../src/cart.ts',
  });
  const at = (name, needle) => ({
    event,
    name,
    file: 'src/cart.ts',
    ...positionOf(source, needle),
    mapped: true,
  });
  return {
    source,
    code,
    map: JSON.parse(map),
    linkedTo: (url) => `${code}//# sourceMappingURL=${url}\n`,
    sites: [at('Cart.add', 'publish(1)'), at('Cart.remove', 'publish(-1)')],
    generated: ['publish(1)', 'publish(-1)'].map((needle) => positionOf(code, needle)),
  };
}
