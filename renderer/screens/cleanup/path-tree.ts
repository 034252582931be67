import type { PathLife } from '../../../app/model/cleanup/types';
import { folderPart, foldersAbove, namePart } from '../../../app/model/git/paths';
import { show } from '../../../app/model/text/show';

/** A file, or a folder if its path ends in a slash. */
export interface PathNode {
  path: string;
  name: string;
  depth: number;
  bytes: number;
  files: PathLife[];
  children: PathNode[];
}

export type Order = 'name' | 'size';

const isFolder = ({ path }: PathNode): boolean => path.endsWith('/');
const orders: Record<Order, (a: PathNode, b: PathNode) => number> = {
  name: (a, b) => Number(isFolder(b)) - Number(isFolder(a)) || a.name.localeCompare(b.name, 'en', { numeric: true }),
  size: (a, b) => b.bytes - a.bytes,
};

/** The top level of a tree of the paths that contain `search`. */
export function pathTree(lives: readonly PathLife[], search: string, order: Order): PathNode[] {
  const top: PathNode[] = [];
  const nodes = new Map<string, PathNode>();
  const wanted = search.trim().toLowerCase();
  for (const life of lives.filter(({ path }) => show(path).toLowerCase().includes(wanted))) {
    for (const [depth, path] of [...foldersAbove(life.path), life.path].entries()) {
      let node = nodes.get(path);
      if (!node) {
        nodes.set(path, (node = { path, name: show(namePart(path)), depth, bytes: 0, files: [], children: [] }));
        (nodes.get(folderPart(path))?.children ?? top).push(node);
      }
      node.bytes += life.bytes;
      node.files.push(life);
    }
  }
  for (const { children } of nodes.values()) children.sort(orders[order]);
  return top.sort(orders[order]);
}

export function visibleNodes(nodes: readonly PathNode[], isOpen: (path: string) => boolean): PathNode[] {
  return nodes.flatMap((node) => [node, ...(isOpen(node.path) ? visibleNodes(node.children, isOpen) : [])]);
}
