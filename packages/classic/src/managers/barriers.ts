import { type Eventually, Status } from "@rtems/score";
import type { Executive, Identified, ThreadQueue } from "@rtems/score/internal";
import { Attribute } from "../constants.ts";
import { type Limits, Manager, type Out } from "./manager.ts";

interface Barrier extends Identified {
  readonly queue: ThreadQueue;
  /** The arrival that opens it; infinite for one that is released by hand. */
  readonly opensAt: number;
}

export class Barriers extends Manager<Barrier> {
  constructor(executive: Executive, limits: Limits) {
    super(executive, "barrier", limits);
  }

  create(name: number, attributes: number, maximumWaiters: number, out: Out<number>): Status {
    const opensAt = attributes & Attribute.barrierAutomaticRelease ? maximumWaiters : Infinity;
    return this.open(name, out, opensAt === 0 && Status.INVALID_NUMBER, (id) => ({
      id,
      name,
      opensAt,
      queue: this.queueFor(id, 0),
    }));
  }

  delete(id: number): Status {
    return this.with(id, (barrier) => {
      barrier.queue.flush(Status.OBJECT_WAS_DELETED);
      return this.close(barrier);
    });
  }

  wait(id: number, ticks: number): Eventually<Status> {
    return this.with(id, ({ queue, opensAt }) => {
      if (queue.length + 1 < opensAt) return queue.wait(undefined, ticks);
      queue.flush(Status.SUCCESSFUL);
      return Status.SUCCESSFUL;
    });
  }

  release(id: number, released: Out<number>): Status {
    return this.query(id, released, ({ queue }) => queue.flush(Status.SUCCESSFUL));
  }

  getNumberWaiting(id: number, count: Out<number>): Status {
    return this.query(id, count, ({ queue }) => queue.length);
  }
}
