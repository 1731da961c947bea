import { definitionsOf, innermostOf, isFunction, type Method } from '../../members.ts';

/**
 * The minified builds of socket.io rename their private fields. This gives an emitter's name for the field `usual`,
 * which is the first that its method `reader` mentions.
 */
export function renamedField(usual: string, reader: string): (self: object) => string {
  const fields = new WeakMap<Method, string>();
  return (self) => {
    const method: unknown = Reflect.get(self, reader);
    if (usual in self || !isFunction(method)) return usual;
    if (!fields.has(method)) {
      const source = Function.prototype.toString.call(
        innermostOf(definitionsOf(self, reader).at(-1) ?? method),
      );
      fields.set(method, /\bthis\.([\w$]{1,3})\s*(?:=|\|\|)/.exec(source)?.[1] ?? usual);
    }
    return fields.get(method)!;
  };
}
