import { alignDown, alignUp } from "./guest-memory.ts";

interface Block {
  /** The address of its header. */
  readonly address: number;
  size: number;
  isUsed: boolean;
  /** Its neighbours in memory. */
  below: Block | undefined;
  above: Block | undefined;
}

/** Adjacent memory. Its blocks end with room for one more header. */
interface Area {
  readonly begin: number;
  readonly end: number;
  readonly first: Block;
}

export interface BlockCounts {
  readonly number: number;
  readonly largest: number;
  readonly total: number;
}

export interface HeapInformation {
  readonly free: BlockCounts;
  readonly used: BlockCounts;
}

const ALIGNMENT = 8;

/**
 * A first-fit heap of guest memory. Its bookkeeping is on the host, out of reach of a stray store,
 * but it leaves the room for headers that RTEMS's heap takes and searches in the same order. So a
 * region holds as many segments as on RTEMS, at the same offsets.
 */
export class Heap {
  private readonly pageSize: number;
  private readonly headerSize: number;
  private readonly minimumBlock: number;
  private areas: Area[] = [];
  /** In the order of search: a freed block that joins no neighbour goes first. */
  private readonly freeBlocks: Block[] = [];
  private readonly usedBlocks = new Map<number, Block>();

  constructor(
    private readonly pointerBytes: number,
    pageSize = 0,
  ) {
    this.pageSize = Math.max(ALIGNMENT, alignUp(pageSize, ALIGNMENT));
    this.headerSize = 2 * pointerBytes;
    this.minimumBlock = alignUp(4 * pointerBytes, this.pageSize);
  }

  get isInUse(): boolean {
    return this.usedBlocks.size > 0;
  }

  get information(): HeapInformation {
    const count = (blocks: Iterable<Block>): BlockCounts => {
      const counts = { number: 0, largest: 0, total: 0 };
      for (const { size } of blocks) {
        counts.number++;
        counts.largest = Math.max(counts.largest, size);
        counts.total += size;
      }
      return counts;
    };
    return { free: count(this.freeBlocks), used: count(this.usedBlocks.values()) };
  }

  /** Adds an area, joined to any that it touches. Returns the bytes gained: 0 if it is too small, or overlaps. */
  extend(begin: number, length: number): number {
    const end = begin + length;
    if (this.areas.some((area) => begin < area.end && end > area.begin)) return 0;
    const address = alignUp(begin + this.headerSize, this.pageSize) - this.headerSize;
    const size = alignDown(Math.max(0, end - address - this.headerSize), this.pageSize);
    if (size < this.minimumBlock) return 0;
    const lower = this.areas.find((area) => area.end === begin);
    const upper = this.areas.find((area) => area.begin === end);
    let below = lower?.first;
    while (below?.above !== undefined) below = below.above;
    const above = upper?.first;
    const start = below === undefined ? address : below.address + below.size;
    const gained = (above?.address ?? address + size) - start;
    const block = { address: start, size: gained, isUsed: false, below, above };
    if (below !== undefined) below.above = block;
    if (above !== undefined) above.below = block;
    this.areas = this.areas.filter((area) => area !== lower && area !== upper);
    this.areas.push({ begin: lower?.begin ?? begin, end: upper?.end ?? end, first: lower?.first ?? block });
    this.release(block, this.freeBlocks.length);
    return gained;
  }

  /** Nothing if no free block is large enough. */
  allocate(size: number, alignment = 1): number | undefined {
    const padded = this.pageSize % alignment === 0 ? size : size + alignment;
    const index = this.freeBlocks.findIndex((candidate) => this.capacityOf(candidate.size) >= padded);
    const block = this.freeBlocks[index];
    if (block === undefined) return undefined;
    block.isUsed = true;
    this.freeBlocks.splice(index, 1, ...this.split(block, padded));
    const address = alignUp(block.address + this.headerSize, alignment);
    this.usedBlocks.set(address, block);
    return address;
  }

  /** False if the address is not one that `allocate` gave, or has been freed since. */
  free(address: number): boolean {
    const block = this.usedBlocks.get(address);
    if (block === undefined) return false;
    this.usedBlocks.delete(address);
    block.isUsed = false;
    this.release(block, 0);
    return true;
  }

  /** The bytes that may be used at an allocated address. */
  sizeOf(address: number): number | undefined {
    const block = this.usedBlocks.get(address);
    return block && this.capacityOf(block.size) - this.paddingOf(address, block);
  }

  /** Grows or shrinks an allocation where it is. False if the memory above it is not free. */
  resize(address: number, size: number): boolean {
    const block = this.usedBlocks.get(address);
    if (block === undefined) return false;
    const needed = size + this.paddingOf(address, block);
    const spare = block.above?.isUsed === false ? block.above.size : 0;
    if (needed > this.capacityOf(block.size + spare)) return false;
    this.absorbFreeAbove(block);
    this.freeBlocks.unshift(...this.split(block, needed));
    return true;
  }

  /** A used block may also use the first word of the next block's header. */
  private capacityOf(blockSize: number): number {
    return blockSize - this.headerSize + this.pointerBytes;
  }

  private paddingOf(address: number, block: Block): number {
    return address - block.address - this.headerSize;
  }

  /** Cuts off what `size` does not need, if that makes a block, and returns it. */
  private split(block: Block, size: number): Block[] {
    const needed = Math.max(size + this.headerSize, this.minimumBlock);
    if (block.size - needed < this.minimumBlock) return [];
    const kept = alignUp(needed, this.pageSize);
    const rest = {
      address: block.address + kept,
      size: block.size - kept,
      isUsed: false,
      below: block,
      above: block.above,
    };
    if (block.above !== undefined) block.above.below = rest;
    block.above = rest;
    block.size = kept;
    return [rest];
  }

  /** Joins a free block to its free neighbours. With none, it takes `place` in the order of search. */
  private release(block: Block, place: number): void {
    const { below } = block;
    const inherited = this.absorbFreeAbove(block);
    if (below?.isUsed === false) join(below, block);
    else this.freeBlocks.splice(inherited ?? place, 0, block);
  }

  /** Returns the place that the absorbed block had in the order of search. */
  private absorbFreeAbove(block: Block): number | undefined {
    const { above } = block;
    if (above?.isUsed !== false) return undefined;
    const place = this.freeBlocks.indexOf(above);
    this.freeBlocks.splice(place, 1);
    join(block, above);
    return place;
  }
}

function join(lower: Block, upper: Block): void {
  lower.size += upper.size;
  lower.above = upper.above;
  if (upper.above !== undefined) upper.above.below = lower;
}
