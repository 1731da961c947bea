import { boxOf, type Place } from './layout.ts';

const ARROW_LENGTH = 7;
/** The straight run before the arrowhead, which carries the cost marks. */
const MARK_ROOM = 8;
/** An edge that runs back meets its nodes lower, clear of the edge that runs forward between the same two. */
const RETURN_OFFSET = 11;

/** The SVG paths of an edge and its arrowhead, and the place of its cost marks. */
export function edgePath(
  from: Place,
  to: Place,
  route: readonly Place[] = [],
): { line: string; head: string; mark: { x: number; y: number } } {
  const forward = to.column > from.column;
  const exit = (place: Place): number => boxOf(place).x + (forward ? boxOf(place).width : 0);
  const entry = (place: Place): number => boxOf(place).x + (forward ? 0 : boxOf(place).width);
  const offset = forward ? 0 : RETURN_OFFSET;

  let [x, y] = [exit(from), from.y + offset];
  let path = `M${x},${y}`;
  const curveTo = (nextX: number, nextY: number): void => {
    const middle = (x + nextX) / 2;
    path += `C${middle},${y} ${middle},${nextY} ${nextX},${nextY}`;
  };
  for (const place of route) {
    curveTo(entry(place), place.y);
    [x, y] = [exit(place), place.y];
    path += `H${x}`;
  }
  const direction = forward ? 1 : -1;
  const end = entry(to) - direction * ARROW_LENGTH;
  curveTo(end - direction * MARK_ROOM, to.y + offset);
  return {
    line: `${path}H${end}`,
    mark: { x: end - direction * 6 + 2, y: to.y + offset },
    head: `M${end},${to.y + offset - 3}v6l${direction * (ARROW_LENGTH - 2)},-3z`,
  };
}
