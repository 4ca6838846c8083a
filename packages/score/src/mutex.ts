import type { Executive } from "./executive.ts";
import { Status } from "./status.ts";
import { type QueueOptions, ThreadQueue } from "./thread-queue.ts";

/** A recursive lock with an owner, and optionally priority inheritance or a priority ceiling. */
export class Mutex {
  readonly queue: ThreadQueue;
  private nesting = 0;

  constructor(
    private readonly executive: Executive,
    options: QueueOptions,
    ceiling?: number,
  ) {
    this.queue = new ThreadQueue(executive, options);
    this.queue.ceiling = ceiling;
  }

  /** Takes it if that needs no waiting. Nothing if another thread has it. */
  tryLock(): Status | undefined {
    const { queue } = this;
    const { executing } = this.executive;
    if (queue.owner === executing) {
      this.nesting++;
      return Status.SUCCESSFUL;
    }
    if (queue.owner !== undefined) return undefined;
    if (executing.priority < (queue.ceiling ?? 0)) return Status.INVALID_PRIORITY;
    queue.setOwner(executing);
    return Status.SUCCESSFUL;
  }

  /** It goes straight to the first thread that waits in `queue`. */
  unlock(): Status {
    const { queue } = this;
    if (queue.owner !== this.executive.executing) return Status.NOT_OWNER_OF_RESOURCE;
    if (this.nesting > 0) {
      this.nesting--;
    } else {
      queue.setOwner(undefined);
      queue.setOwner(queue.wakeFirst(Status.SUCCESSFUL));
    }
    return Status.SUCCESSFUL;
  }
}
