import { type Eventually, isRoutine, type Routine } from "./routine.ts";
import { insertionIndex } from "./sorted.ts";

/** Something to do at a later time. It runs in the clock interrupt. */
export class Watchdog {
  queue: WatchdogQueue | undefined;
  due = 0;

  constructor(readonly expire: () => Eventually) {}

  get isScheduled(): boolean {
    return this.queue !== undefined;
  }

  cancel(): void {
    this.queue?.remove(this);
  }
}

/** Watchdogs on one time scale. Those due together expire in the order they were set. */
export class WatchdogQueue {
  private readonly watchdogs: Watchdog[] = [];

  insert(watchdog: Watchdog, due: number): void {
    watchdog.cancel();
    watchdog.queue = this;
    watchdog.due = due;
    this.watchdogs.splice(
      insertionIndex(this.watchdogs, (other) => other.due <= due),
      0,
      watchdog,
    );
  }

  remove(watchdog: Watchdog): void {
    const first = insertionIndex(this.watchdogs, (other) => other.due < watchdog.due);
    this.watchdogs.splice(this.watchdogs.indexOf(watchdog, first), 1);
    watchdog.queue = undefined;
  }

  get isEmpty(): boolean {
    return this.watchdogs.length === 0;
  }

  *expire(now: number): Routine {
    for (let first = this.watchdogs[0]; first !== undefined && first.due <= now; first = this.watchdogs[0]) {
      this.remove(first);
      const work = first.expire();
      if (isRoutine(work)) yield* work;
    }
  }
}
