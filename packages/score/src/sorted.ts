/** The number of leading items for which `goesBefore` holds, in an array where all of those come first. */
export function insertionIndex<Item>(items: readonly Item[], goesBefore: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (goesBefore(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
