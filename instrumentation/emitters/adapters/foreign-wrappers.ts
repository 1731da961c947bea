/** How to see through what other libraries wrap around an emitter or its methods. */

/** Gives the emitter behind one of Vue's reactive proxies. */
export { withoutVue as withoutProxy } from '../../capture/without-vue.ts';

/** Where a wrapper keeps the method that it wraps: shimmer's and OpenTelemetry's, Sentry's, and zone.js's. */
export const FOREIGN_ORIGINAL_KEYS = ['__original', '__sentry_original__', '__zone_symbol__OriginalDelegate'];
