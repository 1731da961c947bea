// `window.tally`, where a benchmark or a test defines it, counts each publish that the app makes or receives.
import Backbone from 'backbone';
import { Editor } from 'page-blocks';
import { gallery } from './gallery.js';

const editor = new Editor({}, { canvas: '#canvas', outline: '#outline', theme: { color: '#14213d' } });
const appEvents = { ...Backbone.Events };

function show(selector, text) {
  document.querySelector(selector).textContent = text;
}

function announceEdit() {
  window.tally?.('draft:edited');
  appEvents.trigger('draft:edited', { blocks: editor.get('blocks') });
}

editor.on('selection:changed', function showSelection(block) {
  window.tally?.('selection:changed');
  show('#selection', block.get('text') || block.get('tag'));
});
editor.on('section:added', function onSectionAdded() {
  window.tally?.('section:added');
  announceEdit();
});
editor.on('section:removed', function onSectionRemoved() {
  window.tally?.('section:removed');
  announceEdit();
});

appEvents.on('draft:edited', ({ blocks }) => show('#status', `Unsaved, blocks: ${blocks}`));
appEvents.on('draft:saved', () => show('#status', 'Saved'));

document.querySelector('#add-section').addEventListener('click', () => {
  editor.addSection(gallery(`Gallery ${editor.page.children.length + 1}`));
});
document.querySelector('#remove-section').addEventListener('click', () => editor.removeLastSection());
document.querySelector('#save').addEventListener('click', () => {
  localStorage.setItem('page', editor.save());
  window.tally?.('draft:saved');
  appEvents.trigger('draft:saved');
});

show('#status', 'Saved');
window.editor = editor;
