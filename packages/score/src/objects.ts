/** Something with an RTEMS id and name. */
export interface Identified {
  readonly id: number;
  /** Four characters in a word. */
  name: number;
}

export const Api = { internal: 1, classic: 2 } as const;

const LOCAL_NODE = 1;
const MAX_INDEX = 0xffff;

/** From the top: five bits of class, three of API, eight of node and sixteen of index. */
export const buildId = (api: number, objectClass: number, index: number): number =>
  ((objectClass << 27) | (api << 24) | (LOCAL_NODE << 16) | index) >>> 0;

export const idIndex = (id: number): number => id & MAX_INDEX;

/** The name of up to four characters, padded with spaces. */
export function buildName(text: string): number {
  if (!/^[\0-\xff]{0,4}$/.test(text))
    throw new RangeError(`An RTEMS name has at most four characters: "${text}"`);
  return [...text.padEnd(4)].reduce((name, character) => name * 256 + character.charCodeAt(0), 0);
}

/** The characters of a name up to its first zero, with `*` for any that cannot be printed. */
export function nameText(name: number): string {
  const text = String.fromCharCode(name >>> 24, (name >> 16) & 0xff, (name >> 8) & 0xff, name & 0xff);
  return (text.split("\0")[0] as string).replace(/[^ -~]/g, "*");
}

/** How many objects a class may have. An unlimited class grows by `count` at a time. */
export interface ObjectLimit {
  readonly count: number;
  readonly unlimited: boolean;
}

/** The objects of one class. As in RTEMS, the id that has been free longest is used next. */
export class ObjectTable<T extends Identified> {
  private readonly objects: (T | undefined)[] = [];
  private readonly freeIndexes = new Set<number>();
  private size = 0;

  constructor(
    readonly api: number,
    readonly objectClass: number,
    readonly limit: ObjectLimit,
  ) {
    this.grow();
  }

  /** How many ids there are now. */
  get maximum(): number {
    return this.size;
  }

  get unallocated(): number {
    return this.freeIndexes.size;
  }

  /** Reserves an id; the object is not found until it is opened. Nothing if there are too many. */
  allocate(): number | undefined {
    if (this.freeIndexes.size === 0 && this.limit.unlimited) this.grow();
    const [index] = this.freeIndexes;
    if (index === undefined) return undefined;
    this.freeIndexes.delete(index);
    return buildId(this.api, this.objectClass, index);
  }

  open(object: T): void {
    this.objects[idIndex(object.id)] = object;
  }

  close(id: number): void {
    this.objects[idIndex(id)] = undefined;
  }

  /** Closes the object if it is open, and gives its id back. */
  free(id: number): void {
    this.close(id);
    this.freeIndexes.add(idIndex(id));
  }

  get(id: number): T | undefined {
    const object = this.objects[idIndex(id)];
    return object?.id === id ? object : undefined;
  }

  /** In the order of their ids. */
  all(): T[] {
    return this.objects.filter((object) => object !== undefined);
  }

  /** As in RTEMS, only by a whole block. */
  private grow(): void {
    const size = this.size + Math.min(MAX_INDEX, this.limit.count);
    while (size <= MAX_INDEX && this.size < size) this.freeIndexes.add(++this.size);
  }
}
