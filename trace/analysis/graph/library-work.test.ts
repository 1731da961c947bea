import { expect, test } from 'vitest';
import { isLibraryWork } from './library-work.ts';

/** Innermost first. `app` is the one frame outside a library. */
const stack = (names) => ({ sites: names.map((name) => ({ name, line: 1, library: name !== 'app' })) });

test.each([
  [['app'], false],
  [[], false],
  [['Store.track', 'app'], false],
  [['internalOn', 'Events.listenTo', 'Events.listenToOnce', 'app'], false],
  [['Zoom.onAdd', 'Control.addTo', 'createMap', 'app'], true],
  [['Marker.onAdd', 'Map._layerAdd'], true],
])("the stack %j is a library's own work: %s", (names, expected) => {
  expect(isLibraryWork(stack(names))).toBe(expected);
});
