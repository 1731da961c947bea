/**
 * What libraries and apps call their ways to publish, subscribe, unsubscribe and mount. The recorder, the plugins and
 * the analysis all take these names from here. A known library's exact methods are in its adapter.
 */

/** A role's method names, likeliest first. */
interface MethodNames {
  /** What nearly any bus calls it. */
  readonly usual: readonly string[];
  /** What a bus calls it if it has none of the usual names. Some of these also name other things. */
  readonly other: readonly string[];
  /** Variants, which a bus may have beside one of the above. They alone do not make an object a bus. */
  readonly variants: readonly string[];
}

const words = (text: string): string[] => text.split(' ');

export const PUBLISH: MethodNames = {
  usual: words('emit publish fire trigger dispatch'),
  other: words('emitEvent fireEvent triggerEvent dispatchEvent broadcast'),
  variants: words('emitAsync emitSerial publishSync triggerHandler next send notify postMessage'),
};

export const SUBSCRIBE: MethodNames = {
  usual: words('on addListener addEventListener prependListener'),
  other: words('subscribe bind listen addHandler'),
  variants: words('many onAny subscribeAll listenOnce listenTo listenToOnce'),
};

export const SUBSCRIBE_ONCE: readonly string[] = words('once one prependOnceListener addOnce subscribeOnce');

/** `usual` goes with the usual ways to subscribe, and `other` with the others. */
export const UNSUBSCRIBE: MethodNames = {
  usual: words('off removeListener removeEventListener removeAllListeners offAll'),
  other: words('unsubscribe unsubscribeAll unbind unlisten removeHandler'),
  variants: words('offAny stopListening dispose'),
};

/** The methods of what subscribing returns that end the subscription. */
export const RELEASE: readonly string[] = words('dispose unsubscribe off remove detach cancel');

/** The hooks that run when a component is put in the page, and that have a twin for when it is taken out. */
const MOUNT = words('connectedCallback ngOnInit ngAfterViewInit componentDidMount mounted created onMounted');
/** The other hooks that run once for each component or object. */
const SET_UP = words('firstUpdated setup initialize onModuleInit');

export const namesOf = ({ usual, other, variants }: MethodNames): string[] => [
  ...usual,
  ...other,
  ...variants,
];

/** Every name above that publishes, subscribes or unsubscribes. */
export const BUS_METHODS: readonly string[] = [
  ...namesOf(PUBLISH),
  ...namesOf(SUBSCRIBE),
  ...SUBSCRIBE_ONCE,
  ...namesOf(UNSUBSCRIBE),
];

/** An object with one of these to publish and one of the next to subscribe is taken for a bus on sight. */
export const SURE_PUBLISH: readonly string[] = [...PUBLISH.usual, 'next', 'dispatchEvent'];
export const SURE_SUBSCRIBE: readonly string[] = [...SUBSCRIBE.usual, 'subscribe', 'listen'];

/** Of `Cart.$emit`, `emit`. */
const methodOf = (name: string): string => name.slice(name.lastIndexOf('.') + 1).replace(/^\$/, '');

const isOneOf =
  (names: readonly string[]) =>
  (name: string): boolean =>
    names.includes(methodOf(name));

const matches =
  (pattern: RegExp) =>
  (name: string): boolean =>
    pattern.test(methodOf(name));

// The tests below take a function's name, bare or as `Class.method`.

/** It subscribes for its caller and does nothing else. A server has a `listen` too, and a function a `bind`. */
export const isSubscribeMethod = isOneOf([
  ...SUBSCRIBE.usual,
  ...SUBSCRIBE.variants,
  ...SUBSCRIBE_ONCE,
  'subscribe',
]);

/** An app's own wrapper of a bus would have this name for subscribing or unsubscribing. */
export const isListenerMethod = isOneOf([
  ...namesOf(SUBSCRIBE),
  ...SUBSCRIBE_ONCE,
  ...UNSUBSCRIBE.usual,
  ...UNSUBSCRIBE.other,
]);

export const isMountHook = isOneOf(MOUNT);

export const isConstructorName = (name: string): boolean =>
  name.startsWith('new ') || methodOf(name) === 'constructor';

export const runsOncePerInstance = (name: string): boolean =>
  isConstructorName(name) || isMountHook(name) || SET_UP.includes(methodOf(name));

/** These three also take longer names, such as `emitChange`, `subscribeToCart` and `removeResizeListener`. */
export const soundsLikePublishing = matches(
  new RegExp(`^(?:${PUBLISH.usual.join('|')}|broadcast|notify)\\w*$`),
);
export const soundsLikeSubscribing = matches(
  /^(?:subscribe\w*|on|once|onAny|many|(?:add|prepend)\w*Listener|listen\w*)$/,
);
export const soundsLikeUnsubscribing = matches(/^(?:off|un\w+|remove\w*Listener|stopListening|dispose)$/);

/** Its first argument is the event's name, whatever that looks like. */
export const takesEventFirst = matches(/^(?:on|once|(?:add|prepend)\w*Listener)$/);

/** Its only work is to remove the listener that it is given, so it has to be given what the bus holds. */
export const removesListener = matches(
  /^(off|un|(un(bind|listen|register|subscribe|watch)|remove|detach|delete|stop)(Event)?(Listener|Handler|Subscriber|Observer|Callback)?)$/,
);

/** Parts of names that only hint at a role. They serve a suggestion to the user, and nothing is patched by them. */
export const HINTS = {
  publish: /send|post|notify|announce|raise|emit|fire|publish|trigger|dispatch|signal/i,
  subscribe: /listen|subscri|register|watch|observe|attach|connect|^(on|add|when)/i,
  unsubscribe: /^(un|off|remove|stop|detach|delete|forget|disconnect)/i,
};
