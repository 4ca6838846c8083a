/**
 * Finds the loops and joins of a region, so that it can be written with WebAssembly's structured
 * control flow (Norman Ramsey's method, from the dominator tree).
 */

import type { Node } from "./region.ts";

export interface Shape {
  /** The node's place in reverse postorder: only a loop's back edge goes to an earlier one. */
  readonly order: number;
  /** Whether several forward edges meet here. */
  isJoin: boolean;
  /** The joins whose immediate dominator it is, earliest first. */
  readonly joins: Node[];
  /** For a loop's header, the nodes of the loop in order. */
  loop: Node[] | undefined;
}

interface Analysis extends Shape {
  readonly node: Node;
  readonly predecessors: Analysis[];
  dominator: Analysis | undefined;
}

function reversePostorder(root: Node): Node[] {
  const finished: Node[] = [];
  const seen = new Set([root]);
  const stack = [{ node: root, next: 0 }];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const edge = top.node.edges[top.next++];
    if (edge === undefined) {
      finished.push(top.node);
      stack.pop();
    } else if (!seen.has(edge.to)) {
      seen.add(edge.to);
      stack.push({ node: edge.to, next: 0 });
    }
  }
  return finished.reverse();
}

function commonDominator(first: Analysis, second: Analysis): Analysis {
  let a = first;
  let b = second;
  while (a !== b) {
    if (a.order > b.order) a = a.dominator as Analysis;
    else b = b.dominator as Analysis;
  }
  return a;
}

/**
 * The shape of every node, in order. An edge back into the middle of a loop has no structured form
 * and is removed: its jump leaves the region, and its target becomes the entry of another.
 */
export function analyse(root: Node): Map<Node, Shape> {
  const shapes = new Map<Node, Analysis>();
  for (const [order, node] of reversePostorder(root).entries()) {
    shapes.set(node, {
      node,
      order,
      isJoin: false,
      joins: [],
      loop: undefined,
      predecessors: [],
      dominator: undefined,
    });
  }
  const headers = new Set<Analysis>();
  for (const shape of shapes.values()) {
    // Back edges are added later, when their sources come up, so these are the forward ones.
    if (shape.order > 0) shape.dominator = shape.predecessors.reduce(commonDominator);
    shape.isJoin = shape.predecessors.length > 1;
    if (shape.isJoin) shape.dominator?.joins.push(shape.node);
    shape.node.edges = shape.node.edges.filter((edge) => {
      const target = shapes.get(edge.to) as Analysis;
      if (target.order <= shape.order) {
        if (commonDominator(target, shape) !== target) return false;
        headers.add(target);
      }
      target.predecessors.push(shape);
      return true;
    });
  }
  for (const header of headers) {
    const body = new Set([header, ...header.predecessors.filter(({ order }) => order >= header.order)]);
    for (const member of body) if (member !== header) for (const from of member.predecessors) body.add(from);
    header.loop = [...body].sort((a, b) => a.order - b.order).map(({ node }) => node);
  }
  return shapes;
}
