import fc from "fast-check";
import { expect, test } from "vitest";
import { Scheduler } from "./clock.ts";
import { Countdown } from "./countdown.ts";

function setUp(reload) {
  const clock = new Scheduler(1e6);
  const underflows = [];
  const counter = new Countdown(clock, () => {
    underflows.push(clock.now);
    return reload;
  });
  const advance = (cycles) => {
    const end = clock.now + cycles;
    while (clock.now < end) clock.now = Math.min(end, clock.fireDueTimers());
    clock.fireDueTimers();
  };
  return { clock, counter, underflows, advance };
}

test("it underflows on the step after zero, and stays there without a reload", () => {
  const { counter, underflows, advance } = setUp(undefined);
  counter.value = 3;
  counter.start(10);
  advance(39);
  expect([counter.value, counter.untilStep, underflows]).toEqual([0, 1, []]);
  advance(1000);
  expect([counter.value, counter.isRunning, underflows]).toEqual([0, false, [40]]);
});

test("a full 32-bit count behind a 16-bit scaler is exact", () => {
  const { counter, underflows, advance } = setUp(0xffff_ffff);
  counter.value = 0xffff_ffff;
  counter.start(2 ** 16);
  advance(2 ** 49 + 2 ** 16);
  expect([counter.value, underflows]).toEqual([0xffff_fffe, [2 ** 48, 2 ** 49]]);
});

test("within an instruction that overruns the underflow, it reads zero", () => {
  const { clock, counter } = setUp(9);
  counter.value = 1;
  counter.start(1);
  clock.now = 5;
  expect(counter.value).toBe(0);
});

test("it behaves as a counter that is stepped cycle by cycle", () => {
  const action = fc.oneof(
    fc.tuple(fc.constant("advance"), fc.nat(60)),
    fc.tuple(fc.constant("set"), fc.nat(8)),
    fc.tuple(fc.constant("start"), fc.integer({ min: 1, max: 5 })),
    fc.tuple(fc.constant("stop")),
  );
  const agrees = (reload, actions) => {
    const { counter, underflows, advance } = setUp(reload);
    const model = { now: 0, value: 0, period: 0, left: 0, underflows: [] };
    const cycle = () => {
      model.now++;
      if (model.period === 0 || --model.left > 0) return;
      model.left = model.period;
      if (model.value-- > 0) return;
      model.underflows.push(model.now);
      model.value = reload ?? 0;
      if (reload === undefined) model.period = 0;
    };
    for (const [kind, amount] of actions) {
      if (kind === "advance") {
        advance(amount);
        for (let i = 0; i < amount; i++) cycle();
      } else if (kind === "set") {
        counter.value = model.value = amount;
      } else if (kind === "start") {
        counter.start(amount);
        model.period = model.left = amount;
      } else {
        counter.stop();
        model.period = 0;
      }
      expect([counter.value, counter.isRunning, underflows]).toEqual([
        model.value,
        model.period > 0,
        model.underflows,
      ]);
    }
  };
  const reloads = fc.option(fc.nat(6), { nil: undefined });
  fc.assert(fc.property(reloads, fc.array(action, { minLength: 10, maxLength: 30 }), agrees), {
    seed: 1,
    numRuns: 200,
  });
});
