import type { ListedLibrary } from './listed-library.ts';

export type Lists = Record<PropertyKey, unknown>;

type ListAccess<Self extends object> = Required<Pick<ListedLibrary<Self>, 'keys' | 'get' | 'set'>>;

/** For the many libraries that keep an object of lists, by event name, in one field. */
export const propertyLists = <Field extends string>(field: Field): ListAccess<{ [key in Field]?: Lists }> =>
  listsIn((self) => self[field]);

/** The same, where the field's name is not fixed. */
export function listsIn<Self extends object>(listsOf: (self: Self) => Lists | undefined): ListAccess<Self> {
  return {
    keys: (self) => Reflect.ownKeys(listsOf(self) ?? {}),
    get(self, key) {
      const lists = listsOf(self);
      return lists && Object.hasOwn(lists, key as PropertyKey) ? lists[key as PropertyKey] : undefined;
    },
    set(self, key, list) {
      listsOf(self)![key as PropertyKey] = list;
    },
  };
}
