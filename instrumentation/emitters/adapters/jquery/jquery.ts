import { inheritedValue } from '../../../capture/own-value.ts';
import type { Adapter } from '../../adapter.ts';
import { around } from '../../app-call.ts';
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
    const { fn, event } = jQuery;
    patchMethods(fn, APP_METHODS, around(traced.during.bind(traced)));
    patchMethods(event, ['add'], around(traced.adding.bind(traced)));
    patchMethods(event, ['trigger'], around(traced.triggering.bind(traced)));
    patchMethods(event, ['remove'], around(traced.removing.bind(traced)));
    // `remove`, `empty` and `html` drop an element's handlers here.
    patchMethods(jQuery, ['cleanData'], around(traced.cleaning.bind(traced)));
    patchMethods(
      event,
      ['handlers'],
      around(({ self, args }, proceed) => {
        const queue = proceed();
        traced.intercept(self as object, args[0] as JQueryEvent, queue as Match[]);
        return queue;
      }),
    );
  },
};
