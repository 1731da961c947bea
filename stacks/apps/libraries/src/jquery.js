import { createRequire } from 'node:module';
import { JSDOM } from 'jsdom';
import { log, options, report, trace } from './tracing.js';

const { window } = new JSDOM('<ul><li id="row"></li></ul><input id="box" type="checkbox">');
Object.assign(globalThis, { window, document: window.document });
const $ = createRequire(import.meta.url)(options[0]);
const row = $('#row');
const note = (name, self, event) =>
  log.push([name, self.id, event.type, event.data, event.handleObj.handler.name]);

row.on('click', function early(event) {
  note('early', this, event);
});
trace($);
$('ul').on('click', 'li', function delegated(event) {
  note('delegated', this, event);
});
row.on('click.menu', { size: 1 }, function direct(event) {
  note('direct', this, event);
});
row.one('click', function first(event) {
  note('first', this, event);
});
row[0].click();
row[0].click();
row.trigger('click.menu');
row.off('.menu').trigger('click');
row.on('mouseenter', function entered(event) {
  note('entered', this, event);
});
row[0].dispatchEvent(new window.MouseEvent('mouseover', { bubbles: true }));
$('#box')
  .on('click', function ticked() {
    log.push(this.checked);
  })
  .trigger('click');
const model = $({}).on('saved', function failing(_, id) {
  throw new Error(`no ${id}`);
});
try {
  model.trigger('saved', [7]);
} catch (error) {
  log.push(error.message);
}
$('ul').remove();
await report();
