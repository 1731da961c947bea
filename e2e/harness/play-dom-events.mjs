/**
 * Runs in the page. Plays each program on one kind of target, and returns for each a log of all that an app could
 * see. `tracing` is `targets`, `prototype` or `none`.
 */
export function playDomEvents({ kind, tracing, programs }) {
  const { traced, traceEmitter } = window.pubscope;
  const native = { ...Object.getOwnPropertyDescriptors(EventTarget.prototype) };
  const trace = (target) => (tracing === 'targets' ? traceEmitter(target) : target);
  const derive = (Base) => class extends (tracing === 'targets' ? traced(Base) : Base) {};
  const nest = (nodes) => nodes.map((node, index) => (nodes[index - 1] ?? document.body).appendChild(node));
  const divs = () => nest([1, 2, 3].map(() => document.createElement('div')));
  const Bus = derive(EventTarget);
  const Custom = derive(HTMLElement);
  const tag = `custom-${kind}`;
  customElements.define(tag, Custom);
  const makeTargets = {
    plain: () => [trace(new EventTarget())],
    subclass: () => [new Bus()],
    element: () => nest([new Custom(), document.createElement(tag)]),
    page: () => [window, document, ...divs()].map(trace),
    mixed: () => divs().map((node, index) => (index === 2 ? node : trace(node))),
  }[kind];
  if (tracing === 'prototype') traceEmitter(EventTarget.prototype);

  const NAMES = ['a', 'click'];
  const OPTIONS = [undefined, undefined, true, 1, null, { capture: true }, { once: true }, { passive: true }];
  const ACTIONS = ['preventDefault', 'stopPropagation', 'stopImmediatePropagation'];

  return programs.map(({ steps, reactions }) => {
    const log = [];
    const targets = makeTargets();
    const events = [];
    let controller = new AbortController();
    let depth = 0;
    let reacted = 0;

    const functions = reactions.map(
      (reaction, index) =>
        function (...args) {
          const [event] = args;
          const self = [targets.indexOf(this), listeners.indexOf(this)];
          const places = [event.target, event.currentTarget].map((each) => targets.indexOf(each));
          log.push([index, self, args.length, event.type, places, event.eventPhase, event.defaultPrevented]);
          if (depth < 3 && reacted++ < 60) reaction.forEach(perform);
          if (index === 0) throw new Error('from a listener');
          return false;
        },
    );
    const [early, ...late] = functions;
    const listeners = [...late, ...functions.map((handleEvent) => ({ handleEvent })), {}, null];
    // Each signal has listeners of its own. Until a garbage collection, Chromium lets a signal remove a listener
    // that was removed and then added again without it, so such a program has no one right log.
    const newListeners = () => late.flatMap((each) => [new Proxy(each, {}), { handleEvent: each }]);
    let signalled = newListeners();
    // As if it had been added before tracing began.
    for (const target of targets) native.addEventListener.value.call(target, 'a', early);
    window.onerror = (_message, _file, _line, _column, error) => log.push(['uncaught', error.message]) > 0;

    function perform({ operation, picks }) {
      const pick = (pool, index) => pool[picks[index] % pool.length];
      const [target, name, listener, options] = [targets, NAMES, listeners, OPTIONS].map(pick);
      // A bare call is the window's.
      const self = target === window && picks[4] % 2 ? undefined : target;
      const call = (method, ...args) => target[method].apply(self, args);
      const operations = {
        add: () => call('addEventListener', name, listener, options),
        addWithSignal: () =>
          call('addEventListener', name, pick(signalled, 2), { ...options, signal: controller.signal }),
        removeSignalled: () => call('removeEventListener', name, pick(signalled, 2), options),
        remove: () => call('removeEventListener', name, listener, options),
        removeEarly: () => call('removeEventListener', name, early),
        abort() {
          controller.abort();
          if (picks[4] % 4) [controller, signalled] = [new AbortController(), newListeners()];
        },
        dispatch() {
          events.push(new Event(name, { bubbles: picks[4] % 4 > 0, cancelable: picks[3] % 4 > 0 }));
          return call('dispatchEvent', events.at(-1));
        },
        dispatchAgain: () => call('dispatchEvent', events.at(-1)),
        click: () => target.click?.(),
        act: () => window.event?.[pick(ACTIONS, 4)](),
        swapHandler: () => void (listeners.at(-2).handleEvent = pick([undefined, ...functions], 4)),
        misuse: () => call(pick(['addEventListener', 'removeEventListener'], 4), ...pick(MISUSES, 3)),
      };
      const MISUSES = [[], [name], [name, 'text'], [Symbol(name), early], [name, early, { signal: 1 }]];
      depth++;
      try {
        log.push([operation, operations[operation]()]);
      } catch (error) {
        log.push([operation, error.name, error.message]);
      }
      depth--;
    }

    steps.forEach(perform);
    controller.abort();
    for (const target of targets)
      for (const name of NAMES)
        for (const listener of [early, ...listeners])
          for (const capture of [true, false]) target.removeEventListener(name, listener, capture);
    document.body.replaceChildren();
    return JSON.stringify(log);
  });
}
