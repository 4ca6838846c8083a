import type { Routine } from "@rtems/score";
import type { Classic } from "../classic.ts";
import { Attribute } from "../constants.ts";
import type { CalendarTime } from "../managers/clock.ts";
import type { PeriodStatistics, PeriodStatus, Periods } from "../managers/periods.ts";
import {
  SERVER_DEFAULT_PRIORITY,
  type TimerInformation,
  type TimerRoutine,
  type Timers,
} from "../managers/timers.ts";
import { type Caller, type Id, type Name, type TimeOfDay, toCalendar, toName, u32 } from "./caller.ts";
import { ObjectDirectives } from "./object-directives.ts";
import type { TaskOptions } from "./tasks.ts";

export class ClockDirectives {
  constructor(
    private readonly api: Classic,
    private readonly caller: Caller,
  ) {}

  get ticksSinceBoot(): number {
    return this.caller.poll(this.api.executive.time.ticks);
  }

  get ticksPerSecond(): number {
    return this.api.executive.time.ticksPerSecond;
  }

  /** In nanoseconds. */
  get uptime(): bigint {
    return this.caller.poll(this.api.executive.time.uptime);
  }

  set(time: TimeOfDay): Routine {
    return this.caller.run("rtems_clock_set", () => this.api.clock.set(toCalendar(time)));
  }

  getTod(): Routine<CalendarTime> {
    return this.caller.get("rtems_clock_get_tod", (time) => this.api.clock.getTod(time));
  }

  /** Since the start of 1988. */
  getSecondsSinceEpoch(): Routine<number> {
    return this.caller.get("rtems_clock_get_seconds_since_epoch", (seconds) =>
      this.api.clock.getSecondsSinceEpoch(seconds),
    );
  }

  /** For a system without a clock driver. */
  tick(): Routine {
    return this.caller.run("rtems_clock_tick", () => this.api.clock.tick());
  }
}

/** A timer's routine runs in the clock interrupt, or with the `server` directives in the timer server's task. */
export class TimerDirectives extends ObjectDirectives<Timers> {
  create(name: Name): Routine<Id> {
    return this.get("create", (id) => this.manager.create(toName(name), id));
  }

  fireAfter(id: Id, ticks: number, routine: TimerRoutine): Routine {
    return this.run("fire_after", () =>
      this.manager.fireAfter(id, u32(ticks, "number of ticks"), this.checked(routine), "interrupt"),
    );
  }

  fireWhen(id: Id, time: TimeOfDay, routine: TimerRoutine): Routine {
    return this.run("fire_when", () =>
      this.manager.fireWhen(id, toCalendar(time), this.checked(routine), "interrupt"),
    );
  }

  initiateServer(
    options: Partial<Pick<TaskOptions, "priority" | "stackSize" | "floatingPoint">> = {},
  ): Routine {
    const { priority = SERVER_DEFAULT_PRIORITY, stackSize = 0, floatingPoint } = options;
    const attributes = floatingPoint ? Attribute.floatingPoint : 0;
    return this.run("initiate_server", () =>
      this.manager.initiateServer(u32(priority, "priority"), u32(stackSize, "stack size"), attributes),
    );
  }

  serverFireAfter(id: Id, ticks: number, routine: TimerRoutine): Routine {
    return this.run("server_fire_after", () =>
      this.manager.fireAfter(id, u32(ticks, "number of ticks"), this.checked(routine), "server"),
    );
  }

  serverFireWhen(id: Id, time: TimeOfDay, routine: TimerRoutine): Routine {
    return this.run("server_fire_when", () =>
      this.manager.fireWhen(id, toCalendar(time), this.checked(routine), "server"),
    );
  }

  cancel(id: Id): Routine {
    return this.run("cancel", () => this.manager.cancel(id));
  }

  reset(id: Id): Routine {
    return this.run("reset", () => this.manager.reset(id));
  }

  getInformation(id: Id): Routine<TimerInformation> {
    return this.get("get_information", (information) => this.manager.getInformation(id, information));
  }

  private checked(routine: TimerRoutine): TimerRoutine {
    return this.caller.handler(routine, "routine of a timer");
  }
}

export class RateMonotonicDirectives extends ObjectDirectives<Periods> {
  create(name: Name): Routine<Id> {
    return this.get("create", (id) => this.manager.create(toName(name), id));
  }

  /** Waits for the end of the period, and starts one of `ticks`. A missed deadline is the status TIMEOUT. */
  period(id: Id, ticks: number): Routine {
    return this.run("period", () => this.manager.period(id, u32(ticks, "number of ticks")));
  }

  cancel(id: Id): Routine {
    return this.run("cancel", () => this.manager.cancel(id));
  }

  getStatus(id: Id): Routine<PeriodStatus> {
    return this.get("get_status", (status) => this.manager.getStatus(id, status));
  }

  getStatistics(id: Id): Routine<PeriodStatistics> {
    return this.get("get_statistics", (statistics) => this.manager.getStatistics(id, statistics));
  }

  resetStatistics(id: Id): Routine {
    return this.run("reset_statistics", () => this.manager.resetStatistics(id));
  }
}
