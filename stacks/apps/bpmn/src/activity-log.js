const MAX_LINES = 20;

export class ActivityLog {
  constructor(list) {
    this.list = list;
  }

  follow(eventBus) {
    eventBus.on('editor.taskAdded', this.onTaskAdded, this);
    eventBus.on('commandStack.elements.move.postExecuted', this.onMoved.bind(this));
    eventBus.on('editor.tasksCounted', ({ count }) => this.write(`Tasks: ${count}`));
    eventBus.on('editor.saved', () => this.write('Saved'));
  }

  onTaskAdded({ task }) {
    this.write(`Added ${task.businessObject.name}`);
  }

  onMoved({ context }) {
    this.write(`Moved ${context.shapes.map(({ businessObject }) => businessObject.name).join(', ')}`);
  }

  write(text) {
    this.list.append(Object.assign(document.createElement('li'), { textContent: text }));
    if (this.list.children.length > MAX_LINES) this.list.firstElementChild.remove();
  }
}
