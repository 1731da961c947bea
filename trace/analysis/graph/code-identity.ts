import { withoutQuery } from '../../source/readable-location.ts';
import type { StackRecord, SubscriptionRecord } from '../../store/records.ts';
import type { CodeNode, Grouping } from './graph.ts';

type CodeIdentity = Pick<CodeNode, 'id' | 'name' | 'unit' | 'site'>;

/** Which node a publishing stack or a subscription belongs to. Namesakes in two files are two nodes. */
export function codeIdentity(code: StackRecord | SubscriptionRecord, grouping: Grouping): CodeIdentity {
  const subscription = 'stack' in code ? code : undefined;
  const { site } = 'stack' in code ? code.stack : code;
  const name = (subscription ?? site)?.name || (site ? '(anonymous)' : '(unknown)');
  const identity = (unit: Grouping, label: string, place = site?.file): CodeIdentity => ({
    id: JSON.stringify([unit, label, place]),
    name: label,
    unit,
    site,
  });

  if (grouping === 'class') {
    const owner = (subscription?.named ? undefined : ownerIn(name)) ?? site?.className;
    if (owner) return identity('class', owner);
  }
  if (grouping !== 'function' && site?.file) return identity('file', baseName(site.file));
  // A callback that goes by the name of the function that subscribed it is not that function. In a file of
  // another program's, which has no `handler`, names are all there is to go by.
  const isBorrowed = Boolean(subscription?.handler) && !subscription?.named && name === site?.name;
  if (site && (name === '(anonymous)' || isBorrowed))
    return identity('function', name, `${site.file}:${site.line}:${site.column}`);
  return identity('function', name);
}

/** `Play` in `Play.create` and in `Play.create > on scene.ready`. */
const ownerIn = (name: string): string | undefined => /^(.+)\.[^.]+$/.exec(name.split(' > ', 1)[0]!)?.[1];

const baseName = (file: string): string => withoutQuery(file).split(/[\\/]/).findLast(Boolean) ?? file;
