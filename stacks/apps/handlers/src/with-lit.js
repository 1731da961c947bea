import { html, render } from 'lit';

function startEditing() {
  window.calls.push('start editing');
  showEditor(true);
}

function finishEditing() {
  window.calls.push('finish editing');
  showEditor(false);
}

function showEditor(isEditing) {
  const view = html`
    <button id="edit" @click=${isEditing ? finishEditing : startEditing}>Edit</button>
    <button id="help" @click=${() => window.calls.push('help')}>Help</button>
  `;
  render(view, document.querySelector('#lit'));
}

showEditor(false);
