export class ProcessEditor {
  constructor(modeler) {
    this.modeler = modeler;
    this.eventBus = modeler.get('eventBus');
  }

  async open(xml) {
    await this.modeler.importXML(xml);
    this.eventBus.fire('editor.opened', { process: this.modeler.get('canvas').getRootElement().id });
  }

  /** Appends a task to the end of the process. */
  addTask() {
    const registry = this.modeler.get('elementRegistry');
    const tasks = registry.filter(({ type }) => type === 'bpmn:Task');
    const last = tasks.at(-1) ?? registry.get('Start');
    const number = tasks.length + 1;
    const businessObject = this.modeler
      .get('bpmnFactory')
      .create('bpmn:Task', { id: `Task_${number}`, name: `Step ${number}` });
    const position = { x: last.x + last.width + 100, y: last.y + last.height / 2 };
    const task = this.modeler
      .get('modeling')
      .appendShape(last, { type: 'bpmn:Task', businessObject }, position);
    window.tally?.('editor.taskAdded');
    this.eventBus.fire('editor.taskAdded', { task, number });
    return task;
  }

  undo() {
    this.modeler.get('commandStack').undo();
  }

  async save() {
    const { xml } = await this.modeler.saveXML({ format: true });
    localStorage.setItem('diagram', xml);
    this.eventBus.fire('editor.saved', { characters: xml.length });
  }
}
