import { inheritedValue } from '../../../capture/own-value.ts';
import type { Adapter } from '../../adapter.ts';
import type { JQuery, JQueryEvent, Match } from './internals.ts';
import { TracedJQuery } from './traced-jquery.ts';
import { hasMethods, isFunction, isObject } from '../../members.ts';
import { patchMethods } from '../../patch-methods.ts';

/** The methods whose caller is the site. A script's URL need not show that the frames below are jQuery's. */
const APP_METHODS =
  `on one off bind unbind delegate undelegate hover trigger triggerHandler blur focus focusin focusout resize scroll
  click dblclick mousedown mouseup mousemove mouseover mouseout mouseenter mouseleave change select submit
  keydown keypress keyup contextmenu`.split(/\s+/);

/** From `$` itself, `$.fn` or a collection. */
function jQueryOf(target: object): JQuery | undefined {
  const root = isFunction(target) ? target : inheritedValue(target, 'constructor');
  if (!isFunction(root) || !hasMethods(root, '_data', 'cleanData', 'Event')) return undefined;
  const event = inheritedValue(root, 'event');
  const isJQuery = isObject(event) && hasMethods(event, 'add', 'remove', 'trigger', 'handlers');
  return isJQuery ? (root as unknown as JQuery) : undefined;
}

/** Every way to add, remove or call a handler ends in `jQuery.event`, so all of jQuery is traced at once. */
export const jquery: Adapter = {
  recognises: (target) => jQueryOf(target) !== undefined,
  rootOf: jQueryOf,
  trace({ target }) {
    const jQuery = jQueryOf(target)!;
    const traced = new TracedJQuery(jQuery, target);
    for (const [owner, names, around] of [
      [jQuery.fn, APP_METHODS, 'during'],
      [jQuery.event, ['add'], 'adding'],
      [jQuery.event, ['trigger'], 'triggering'],
    ] as const) {
      patchMethods(
        owner,
        names,
        (original) =>
          function method(...args) {
            return traced[around]({ method, args }, () => original.apply(this, args));
          },
      );
    }
    patchMethods(
      jQuery.event,
      ['remove'],
      (original) =>
        function method(...args) {
          return traced.removing({ method, args }, () => original.apply(this, args));
        },
    );
    // `remove`, `empty` and `html` drop an element's handlers here.
    patchMethods(
      jQuery,
      ['cleanData'],
      (original) =>
        function method(...args) {
          return traced.cleaning({ method, args }, () => original.apply(this, args));
        },
    );
    patchMethods(
      jQuery.event,
      ['handlers'],
      (original) =>
        function (...args) {
          const queue = original.apply(this, args);
          traced.intercept(this as object, args[0] as JQueryEvent, queue as Match[]);
          return queue;
        },
    );
  },
};
