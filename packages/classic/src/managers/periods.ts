import { type Eventually, Status } from "@rtems/score";
import {
  type Executive,
  type Identified,
  type Thread,
  type ThreadQueue,
  Watchdog,
} from "@rtems/score/internal";
import { type Limits, Manager, type Out } from "./manager.ts";

/** Times in nanoseconds. */
export interface Durations {
  readonly minimum: bigint;
  readonly maximum: bigint;
  readonly total: bigint;
}

export interface PeriodStatistics {
  readonly count: number;
  readonly missedCount: number;
  readonly cpuTime: Durations;
  readonly wallTime: Durations;
}

export const PERIOD_STATES = ["inactive", "active", "expired"] as const;

export interface PeriodStatus {
  readonly owner: number;
  readonly state: (typeof PERIOD_STATES)[number];
  /** In nanoseconds. */
  readonly sinceLastPeriod: bigint;
  readonly executedSinceLastPeriod: bigint;
  readonly postponedJobs: number;
}

interface Period extends Identified {
  readonly owner: Thread;
  readonly watchdog: Watchdog;
  readonly queue: ThreadQueue;
  state: PeriodStatus["state"];
  length: number;
  postponedJobs: number;
  startUptime: bigint;
  startCycles: number;
  statistics: PeriodStatistics;
}

const STATUS_ONLY = 0;
const STATUS_OF_STATE = { inactive: Status.NOT_DEFINED, active: Status.SUCCESSFUL, expired: Status.TIMEOUT };

/** RTEMS starts a minimum at the longest time that it can hold. */
const NO_DURATIONS = { minimum: 0x7fff_ffffn * 1_000_000_000n + 999_999_999n, maximum: 0n, total: 0n };
const NO_STATISTICS = { count: 0, missedCount: 0, cpuTime: NO_DURATIONS, wallTime: NO_DURATIONS };

const including = ({ minimum, maximum, total }: Durations, time: bigint): Durations => ({
  minimum: time < minimum ? time : minimum,
  maximum: time > maximum ? time : maximum,
  total: total + time,
});

/** The rate-monotonic manager. */
export class Periods extends Manager<Period> {
  constructor(executive: Executive, limits: Limits) {
    super(executive, "period", limits);
  }

  create(name: number, out: Out<number>): Status {
    return this.open(name, out, false, (id) => {
      const period: Period = {
        id,
        name,
        owner: this.executive.executing,
        watchdog: new Watchdog(() => this.expire(period)),
        queue: this.queueFor(id, 0),
        state: "inactive",
        length: 0,
        postponedJobs: 0,
        startUptime: 0n,
        startCycles: 0,
        statistics: NO_STATISTICS,
      };
      return period;
    });
  }

  cancel(id: number): Status {
    return this.asOwner(id, (period) => {
      period.watchdog.cancel();
      period.postponedJobs = 0;
      period.state = "inactive";
      return Status.SUCCESSFUL;
    });
  }

  delete(id: number): Status {
    return this.with(id, (period) => {
      period.watchdog.cancel();
      return this.close(period);
    });
  }

  /** Ends a job. Each period that passed while it ran lets one more job start at once, with TIMEOUT. */
  period(id: number, length: number): Eventually<Status> {
    return this.asOwner(id, (period) => {
      if (length === STATUS_ONLY) return STATUS_OF_STATE[period.state];
      period.length = length;
      const wasInactive = period.state === "inactive";
      period.state = "active";
      if (wasInactive) {
        this.begin(period);
        return Status.SUCCESSFUL;
      }
      this.record(period);
      if (period.postponedJobs === 0) return period.queue.wait(undefined, 0);
      period.postponedJobs--;
      return Status.TIMEOUT;
    });
  }

  getStatus(id: number, out: Out<PeriodStatus>): Status {
    return this.query(id, out, (period) => this.statusOf(period));
  }

  getStatistics(id: number, out: Out<PeriodStatistics>): Status {
    return this.query(id, out, ({ statistics }) => statistics);
  }

  resetStatistics(id: number): Status {
    return this.with(id, (period) => {
      period.statistics = NO_STATISTICS;
      return Status.SUCCESSFUL;
    });
  }

  resetAllStatistics(): Status {
    for (const period of this.table.all()) period.statistics = NO_STATISTICS;
    return Status.SUCCESSFUL;
  }

  private asOwner<Result extends Eventually<Status>>(
    id: number,
    action: (period: Period) => Result,
  ): Result | Status {
    return this.with(id, (period) =>
      period.owner === this.executive.executing ? action(period) : Status.NOT_OWNER_OF_RESOURCE,
    );
  }

  private begin(period: Period): void {
    const { time, dispatcher } = this.executive;
    period.startUptime = time.uptime;
    period.startCycles = dispatcher.cyclesOf(period.owner);
    time.after(period.length, period.watchdog);
  }

  private expire(period: Period): void {
    if (period.queue.wakeFirst(Status.SUCCESSFUL)) {
      this.begin(period);
    } else {
      period.postponedJobs++;
      period.state = "expired";
      this.executive.time.after(period.length, period.watchdog);
    }
  }

  private statusOf({ owner, state, postponedJobs, startUptime, startCycles }: Period): PeriodStatus {
    const { time, dispatcher } = this.executive;
    const isActive = state !== "inactive";
    return {
      owner: owner.id,
      state,
      postponedJobs,
      sinceLastPeriod: isActive ? time.uptime - startUptime : 0n,
      executedSinceLastPeriod: isActive ? time.toNanoseconds(dispatcher.cyclesOf(owner) - startCycles) : 0n,
    };
  }

  private record(period: Period): void {
    const { count, missedCount, cpuTime, wallTime } = period.statistics;
    const status = this.statusOf(period);
    period.statistics = {
      count: count + 1,
      missedCount: missedCount + (period.postponedJobs > 0 ? 1 : 0),
      cpuTime: including(cpuTime, status.executedSinceLastPeriod),
      wallTime: including(wallTime, status.sinceLastPeriod),
    };
  }
}
