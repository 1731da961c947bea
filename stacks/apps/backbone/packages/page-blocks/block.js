import Backbone from 'backbone';

const Blocks = Backbone.Collection.extend({
  model: function createBlock(attributes, options) {
    return new Block(attributes, options);
  },
});

/** One element of the page. A change of its style or of a field becomes a change of the block, and then of its parent. */
export const Block = Backbone.Model.extend({
  defaults: { tag: 'div', text: '', selected: false, revision: 0 },

  initialize({ style, fields = {}, children = [] }, { bus }) {
    this.bus = bus;
    this.style = new Backbone.Model(style);
    this.fields = new Backbone.Collection(Object.entries(fields).map(([id, value]) => ({ id, value })));
    this.children = new Blocks();

    this.listenTo(this.style, 'change', this.revise);
    this.listenTo(this.fields, 'add remove change:value', this.revise);
    this.listenTo(this.children, 'update change:revision', this.revise);
    this.on('change', () => bus.trigger('block:changed', this));

    this.children.add(children, { bus });
    bus.trigger('block:created', this);
  },

  revise() {
    this.set('revision', this.get('revision') + 1);
  },

  applyTheme(theme) {
    this.style.set(theme);
    this.children.each((child) => child.applyTheme(theme));
  },

  dispose() {
    this.children.each((child) => child.dispose());
    this.stopListening();
    this.trigger('dispose');
    this.bus.trigger('block:disposed', this);
  },
});
