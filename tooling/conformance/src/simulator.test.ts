import { prebuiltGuest } from "@rtems/guest";
import { expect, it, onTestFinished } from "vitest";
import { type Simulation, Simulator } from "./simulator.ts";

const demo: Simulation = {
  executable: prebuiltGuest("demo", "leon3"),
  board: "leon3",
  tier: "auto",
  seconds: 20,
};

it("reports what the simulator throws, and carries on", async () => {
  const simulator = new Simulator();
  onTestFinished(() => simulator.close());
  expect((await simulator.run({ ...demo, board: "erc32" })).outcome).toBe("host-failure");
  expect(await simulator.run(demo)).toMatchObject({
    outcome: "success",
    console: expect.stringContaining("On target"),
  });
  expect((await simulator.run({ ...demo, seconds: 1 })).outcome).toBe("time-limit");
});

it("gives up on a run that takes too long on the host", async () => {
  const waitsForInput = { ...demo, executable: prebuiltGuest("echo", "leon3"), seconds: 1e7 };
  expect((await new Simulator(0.05).run(waitsForInput)).summary).toMatch(/hung/);
});
