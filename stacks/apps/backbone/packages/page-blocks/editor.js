import Backbone from 'backbone';
import $ from 'jquery';
import { Block } from './block.js';
import { CanvasView, OutlineView } from './views.js';

Backbone.$ = $;

/** The editor is also the bus through which its blocks and views talk, and to which an app subscribes. */
export const Editor = Backbone.Model.extend({
  defaults: { blocks: 0, views: 0, edits: 0 },

  initialize(_attributes, { canvas, outline, theme }) {
    this.theme = theme;
    this.on('block:created', () => this.increase('blocks', 1));
    this.on('block:disposed', () => this.increase('blocks', -1));
    this.on('block:changed', () => this.increase('edits', 1));
    this.on('view:rendered', () => this.increase('views', 1));
    this.on('block:chosen', this.select);

    this.page = new Block({}, { bus: this });
    this.canvas = new CanvasView({ model: this.page }).render();
    this.canvas.$el.appendTo(canvas);
    new OutlineView({ model: this.page }).render().$el.appendTo(outline);
  },

  increase(counter, step) {
    this.set(counter, this.get(counter) + step);
  },

  addSection(definition) {
    const section = this.page.children.add(definition, { bus: this });
    section.applyTheme(this.theme);
    this.select(section);
    this.trigger('section:added', section);
  },

  removeLastSection() {
    const section = this.page.children.pop();
    if (!section) return;
    this.select(this.page);
    section.dispose();
    this.trigger('section:removed', section);
  },

  select(block) {
    this.selected?.set('selected', false);
    this.selected = block.set('selected', true);
    this.trigger('selection:changed', block);
  },

  /** Returns the page as HTML. */
  save() {
    this.trigger('page:saved');
    return this.canvas.el.innerHTML;
  },
});
