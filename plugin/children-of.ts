import { type Node, visitorKeys } from 'oxc-parser';

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of visitorKeys[node.type] ?? []) {
    const value = Reflect.get(node, key) as Node | (Node | null)[] | null | undefined;
    if (Array.isArray(value)) {
      for (const each of value) if (each) children.push(each);
    } else if (value) children.push(value);
  }
  return children;
}
