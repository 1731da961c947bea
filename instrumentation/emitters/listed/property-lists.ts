import type { ListedLibrary } from './listed-library.ts';

export type Lists = Record<PropertyKey, unknown>;

/** For the many libraries that keep an object of lists, by event name, in one field. */
export function propertyLists<Field extends string>(
  field: Field,
): Required<Pick<ListedLibrary<{ [key in Field]?: Lists }>, 'keys' | 'get' | 'set'>> {
  return {
    keys: (self) => Reflect.ownKeys(self[field] ?? {}),
    get(self, key) {
      const lists = self[field];
      return lists && Object.hasOwn(lists, key as PropertyKey) ? lists[key as PropertyKey] : undefined;
    },
    set(self, key, list) {
      (self[field] as Lists)[key as PropertyKey] = list;
    },
  };
}
