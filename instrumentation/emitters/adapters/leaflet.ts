import { listedAdapter } from '../listed/listed-adapter.ts';
import { readFields } from '../listed/listed-entry.ts';
import { type Lists, propertyLists } from '../listed/property-lists.ts';
import { hasMethods } from '../members.ts';

const KINDS = {
  getPanes: 'Map',
  openOn: 'Overlay',
  setIcon: 'Marker',
  getLayers: 'LayerGroup',
  setStyle: 'Path',
  addTo: 'Layer',
  finishDrag: 'Draggable',
};

export const leaflet = listedAdapter<{ _events?: Lists; _eventParents?: object }>(
  (target) => hasMethods(target, 'fire', 'on', 'off', 'listens', 'addEventParent'),
  {
    label: (self) => `L.${Object.entries(KINDS).find(([key]) => key in self)?.[1] ?? 'Evented'}`,
    publish: ['fire', 'fireEvent'],
    subscribe: ['on', 'addEventListener', 'once', 'addOneTimeEventListener'],
    unsubscribe: ['off', 'removeEventListener', 'clearAllEventListeners'],
    inspect: ['listens', 'hasEventListeners'],
    publishesItself: true,
    ...propertyLists('_events'),
    payload: (args) => args.slice(1, 2),
    readRecord: (record) => readFields(record, 'fn', 'ctx'),
    aroundPublish(self, call, publish) {
      const [, , propagates] = call.args;
      const reachesParents = Boolean(propagates) && Object.keys(self._eventParents ?? {}).length > 0;
      return publish(reachesParents ? { ...call, blind: true } : call);
    },
  },
);
