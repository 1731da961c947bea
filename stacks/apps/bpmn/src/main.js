import './tracing.js';
import 'bpmn-js/dist/assets/diagram-js.css';
import 'bpmn-js/dist/assets/bpmn-js.css';
import 'bpmn-js/dist/assets/bpmn-font/css/bpmn-embedded.css';
import Modeler from 'bpmn-js/lib/Modeler';
import { ActivityLog } from './activity-log.js';
import diagram from './order-process.bpmn?raw';
import { ProcessEditor } from './process-editor.js';
import { TaskCounter } from './task-counter.js';
import { Toolbar } from './toolbar.js';

const modeler = new Modeler({
  container: '#canvas',
  additionalModules: [{ __init__: ['taskCounter'], taskCounter: ['type', TaskCounter] }],
});
const editor = new ProcessEditor(modeler);

new Toolbar(editor, modeler).start();
new ActivityLog(document.querySelector('#log')).follow(modeler.get('eventBus'));
await editor.open(diagram);

window.editor = editor;
