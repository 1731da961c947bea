import { COLUMN_PITCH, NODE_WIDTH, type Place } from './layout.ts';

const ARROW_LENGTH = 7;
/** An edge that runs back meets its nodes lower, clear of the edge that runs forward between the same two. */
const RETURN_OFFSET = 11;

/** The SVG paths of an edge and its arrowhead. */
export function edgePath(
  from: Place,
  to: Place,
  route: readonly Place[] = [],
): { line: string; head: string } {
  const forward = to.column > from.column;
  const exit = ({ column }: Place): number => column * COLUMN_PITCH + (forward ? NODE_WIDTH : 0);
  const entry = ({ column }: Place): number => column * COLUMN_PITCH + (forward ? 0 : NODE_WIDTH);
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
  curveTo(end - direction * 3, to.y + offset);
  return {
    line: `${path}H${end}`,
    head: `M${end},${to.y + offset - 3}v6l${direction * (ARROW_LENGTH - 2)},-3z`,
  };
}
