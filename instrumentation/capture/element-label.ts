import { platform } from './class-of.ts';

/** As `button#save` or `li.todo.done`. */
export function selectorOf(element: object): string {
  const read = (key: string): string => platform<string>('Element', key, element);
  const id = read('id');
  if (id !== '') return `${read('localName')}#${id}`;
  return [read('localName'), ...read('className').split(/\s+/, 3).filter(Boolean)].join('.');
}

/** As `<button#save>` or `<canvas> 300×150`. */
export function elementLabel(element: object, className: string): string {
  const tag = `<${selectorOf(element)}>`;
  if (!/^HTML(Image|Canvas)Element$/.test(className)) return tag;
  const read = (key: string): number => platform<number>(className, key, element);
  return `${tag} ${read('width')}×${read('height')}`;
}
