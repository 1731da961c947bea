export class Toolbar {
  constructor(editor, modeler) {
    this.editor = editor;
    this.modeler = modeler;
    this.undoButton = document.querySelector('#undo');
    this.status = document.querySelector('#status');
  }

  start() {
    document.querySelector('#add-task').addEventListener('click', () => this.editor.addTask());
    document.querySelector('#save').onclick = () => this.editor.save();
    this.undoButton.addEventListener('click', () => this.editor.undo());

    this.modeler.on('selection.changed', this.showSelection, this);
    this.modeler.on('commandStack.changed', this.showUnsaved, this);
    this.modeler.on(['editor.opened', 'editor.saved'], () => {
      this.status.textContent = 'Saved';
    });
  }

  showSelection({ newSelection }) {
    window.tally?.('selection.changed');
    const names = newSelection.map(({ businessObject }) => businessObject.name);
    document.querySelector('#selection').textContent = names.join(', ') || 'Nothing selected';
  }

  showUnsaved() {
    window.tally?.('commandStack.changed');
    this.undoButton.disabled = !this.modeler.get('commandStack').canUndo();
    this.status.textContent = 'Unsaved changes';
  }
}
