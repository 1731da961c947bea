import Backbone from 'backbone';

/** Shows a block, and makes a view of its own class for each of the block's children. */
const TreeView = Backbone.View.extend({
  initialize() {
    this.listenTo(this.model, 'change:text', this.showText);
    this.listenTo(this.model, 'change:selected', this.showSelected);
    this.listenTo(this.model, 'dispose', this.remove);
    this.listenTo(this.model.children, 'add', this.addChild);
  },

  render() {
    this.label = Backbone.$('<span>').appendTo(this.el);
    this.showText();
    this.model.children.each(this.addChild, this);
    this.model.bus.trigger('view:rendered', this);
    return this;
  },

  addChild(model) {
    this.$el.append(new this.constructor({ model }).render().el);
  },

  showText() {
    this.label.text(this.model.get('text'));
  },

  showSelected() {
    this.$el.toggleClass('selected', this.model.get('selected'));
  },
});

/** A block as it looks on the page. */
export const CanvasView = TreeView.extend({
  tagName() {
    return this.model.get('tag');
  },

  initialize() {
    TreeView.prototype.initialize.call(this);
    this.listenTo(this.model.style, 'change', this.showStyle);
    this.listenTo(this.model.fields, 'update change:value', this.showFields);
    this.showStyle();
    this.showFields();
  },

  showStyle() {
    this.$el.css(this.model.style.attributes);
  },

  showFields() {
    this.model.fields.each((field) => this.$el.attr(field.id, field.get('value')));
  },
});

/** A block as a row of the outline beside the page. */
export const OutlineView = TreeView.extend({
  events: { click: 'choose' },

  initialize() {
    TreeView.prototype.initialize.call(this);
    this.listenTo(this.model.bus, 'page:saved', () => this.$el.removeClass('edited'));
    this.listenTo(this.model, 'change:revision', () => this.$el.addClass('edited'));
  },

  choose(event) {
    event.stopPropagation();
    this.model.bus.trigger('block:chosen', this.model);
  },

  showText() {
    this.label.text(this.model.get('text') || this.model.get('tag'));
  },
});
