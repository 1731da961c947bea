import type { Library } from '../library.ts';

/** The `EventBus` of bpmn-js, dmn-js and form-js. */
export const diagramJs: Library = {
  packages: ['diagram-js'],
  mark: '._invokeListeners',
  method: '_invokeListeners',
  body: /\.cancelBubble\b/,
  hasUsualMethods: true,
};
