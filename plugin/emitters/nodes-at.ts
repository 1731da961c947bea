import { type Node, parseSync, type Span } from 'oxc-parser';
import { childrenOf } from '../children-of.ts';
import type { SourceFile } from '../source-file.ts';
import { blocksOf } from './blocks.ts';

/** In characters. The tree of a longer file costs more than finding the one block that matters. */
export const LARGE_FILE = 200_000;
/** What makes a program of a class's body, an object and a function's body. */
const BLOCK_HEADS = ['class _ extends _', '_=', 'async function _()'];

const blocks = new WeakMap<SourceFile, Span[]>();

const holds = ({ start, end }: Span, offset: number): boolean => start <= offset && offset < end;

function descend(root: Node, offset: number): Node[] {
  const child = childrenOf(root).find((each) => holds(each, offset));
  return child ? [...descend(child, offset), root] : [root];
}

function shift(node: Node, by: number): void {
  node.start += by;
  node.end += by;
  for (const child of childrenOf(node)) shift(child, by);
}

function parseBlockAt(file: SourceFile, offset: number): Node | undefined {
  if (!blocks.has(file)) blocks.set(file, blocksOf(file.code));
  const block = blocks.get(file)!.find((each) => holds(each, offset));
  if (!block) return undefined;
  for (const head of BLOCK_HEADS) {
    const parsed = parseSync('block.js', head + file.code.slice(block.start, block.end));
    if (parsed.errors.length > 0) continue;
    shift(parsed.program, block.start - head.length);
    return parsed.program;
  }
  return undefined;
}

/** The nodes that hold an offset, innermost first, up to the program. */
export const allNodesAt = (file: SourceFile, offset: number): Node[] => descend(file.program, offset);

/** The same, but true only as far as the nearest braces, since of a large file no more is parsed. */
export function nodesAt(file: SourceFile, offset: number): Node[] {
  const block = file.code.length > LARGE_FILE ? parseBlockAt(file, offset) : undefined;
  return descend(block ?? file.program, offset);
}
