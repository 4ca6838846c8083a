import { describe, expect, test } from "vitest";
import { withDevice } from "../test/boards.ts";

function setUp() {
  const { probe, context } = withDevice();
  const arrivals = [];
  const line = context.serialPort("console", () => arrivals.push(context.clock.now));
  /** Makes the guest send one byte a cycle. */
  const send = (text) => {
    for (const byte of new TextEncoder().encode(text)) probe.cpu.program.push(() => line.transmit(byte));
  };
  return { probe, context, port: probe.machine.console, line, arrivals, send };
}

describe("input", () => {
  test("each byte waits to be read, and the next comes a character time later", () => {
    const { probe, port, line, arrivals } = setUp();
    port.write("a");
    probe.advance(50);
    port.write("b");
    expect([line.hasByte, port.unread]).toEqual([false, 2]);
    probe.advance(950);
    expect([line.receive(), line.hasByte, port.unread]).toEqual([0x61, false, 1]);
    probe.advance(1000);
    expect([line.receive(), port.unread, arrivals]).toEqual([0x62, 0, [100, 1100]]);
  });

  test("a read that comes too soon repeats the last byte and loses nothing", () => {
    const { probe, port, line } = setUp();
    port.write("é");
    probe.advance(100);
    expect([line.receive(), line.receive()]).toEqual([0xc3, 0xc3]);
    probe.advance(100);
    expect(line.receive()).toBe(0xa9);
  });

  test("the caller may reuse its buffer, and an empty write is nothing", () => {
    const { probe, port, line } = setUp();
    port.write("");
    expect(probe.machine.isAsleep).toBe(true);
    const buffer = Buffer.of(1);
    port.write(buffer);
    buffer[0] = 2;
    probe.advance(100);
    expect(line.receive()).toBe(1);
  });
});

describe("output", () => {
  test("listeners have all of it when a run returns, until they unsubscribe", () => {
    const { probe, port, send } = setUp();
    const heard = [];
    const unsubscribe = port.onData((data) => heard.push(...data));
    send("1€");
    probe.advance(2);
    expect(heard).toEqual([0x31, 0xe2]);
    unsubscribe();
    probe.machine.run();
    expect([heard.length, port.text]).toEqual([2, "1€"]);
  });

  test("the text keeps a bounded tail, while listeners and waits miss nothing", async () => {
    const { probe, port, line, send } = setUp();
    const total = 17 * 2 ** 20;
    const sizes = [];
    port.onData((data) => sizes.push(data.length));
    probe.cpu.program.push(() => {
      for (let i = 3; i < total; i++) line.transmit(0x2e);
    });
    send("end");
    await port.waitFor("e", { within: "1s" });
    probe.machine.run();
    const { text } = port;
    expect(text.length).toBeGreaterThanOrEqual(4 * 2 ** 20);
    expect(text.length).toBeLessThanOrEqual(8 * 2 ** 20);
    expect(text.slice(-5)).toBe("..end");
    expect(sizes.reduce((sum, size) => sum + size)).toBe(total);
    expect(Math.max(...sizes)).toBeLessThan(2 ** 20);
  });
});

describe("waitFor", () => {
  test("it runs to the match and no further", async () => {
    const { probe, port, send } = setUp();
    send("aaab 20°C more");
    await port.waitFor("aab", { within: "1s" });
    expect([port.text, probe.machine.cycles]).toEqual(["aaab", 4]);
    await port.waitFor("°C", { within: "1s" });
    expect(port.text).toBe("aaab 20°C");
  });

  test("it finds what was sent earlier, each occurrence once, without running", async () => {
    const { probe, port, send } = setUp();
    send("ok ok");
    probe.advance(10);
    await port.waitFor("ok", { within: "1s" });
    await port.waitFor("ok", { within: "1s" });
    expect(probe.machine.cycles).toBe(10);
    await expect(port.waitFor("ok", { within: "1s" })).rejects.toThrow(
      'The guest did not send "ok": the time ran out. Its output ends "ok ok"',
    );
    expect(probe.machine.cycles).toBe(10 + 1_152_000);
  });

  test("a wait that failed does not stop a later run", async () => {
    const { probe, port, send } = setUp();
    await expect(port.waitFor("x", { within: "1ms" })).rejects.toThrow();
    send("xy");
    probe.machine.run();
    expect(port.text).toBe("xy");
  });

  test.each([
    ["it exited", ({ probe }) => probe.cpu.context.stop({ kind: "exit" })],
    ["overheated", ({ context }) => context.halt("overheated")],
    ["the machine was paused", ({ probe }) => probe.machine.pause()],
  ])("it says that the run ended first: %s", async (reason, end) => {
    const bench = setUp();
    bench.probe.cpu.program.push(() => end(bench));
    await expect(bench.port.waitFor("x", { within: "1s" })).rejects.toThrow(reason);
  });
});
