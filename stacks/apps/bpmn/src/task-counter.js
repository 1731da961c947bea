import CommandInterceptor from 'diagram-js/lib/command/CommandInterceptor';

/** A module of the modeler, which announces the number of tasks whenever it changes. */
export class TaskCounter extends CommandInterceptor {
  static $inject = ['eventBus'];

  constructor(eventBus) {
    super(eventBus);
    this.eventBus = eventBus;
    this.count = 0;
    this.executed('shape.create', this.onShapeCreated, true, this);
    this.reverted('shape.create', ({ context }) => this.change(context.shape, -1));
  }

  onShapeCreated({ shape }) {
    window.tally?.('commandStack.shape.create.executed');
    this.change(shape, 1);
  }

  change(shape, step) {
    if (shape.type !== 'bpmn:Task') return;
    this.count += step;
    window.tally?.('editor.tasksCounted');
    this.eventBus.fire('editor.tasksCounted', { count: this.count });
  }
}
