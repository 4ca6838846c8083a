import { expect, it } from "vitest";
import { m68k, m68kModels } from "./index.ts";

it.each([
  ["mc68000", ""],
  ["mc68010", "Vbr"],
  ["mc68020", "Fpu Bfffo Vbr SeparateStacks Preindexing ExtbL"],
  ["mc68030", "Fpu Bfffo Vbr SeparateStacks Preindexing ExtbL"],
  ["mc68040", "Fpu Bfffo Vbr SeparateStacks Preindexing ExtbL"],
  ["mc68060", "Fpu Bfffo Vbr Preindexing ExtbL"],
  ["mc68lc060", "Bfffo Vbr Preindexing ExtbL"],
  ["cpu32", "Vbr Preindexing ExtbL"],
  ["coldfire", "Vbr ExtbL"],
  ["mcf5282", "Vbr ExtbL"],
  ["mcf5407", "Vbr ExtbL"],
])("gives the %s its name and the supplement's feature flags", (model, flags) => {
  const { features } = m68k({ model, clock: "1MHz" });
  const present = Object.keys(features).filter((key) => key.startsWith("has") && features[key]);
  expect([features.name, present.map((key) => key.slice(3)).join(" ")]).toEqual([model, flags]);
  expect(features).toEqual(m68kModels[model]);
});

it.each([
  [{ model: "mc68008" }, /no m68k model "mc68008".*mc68000/],
  [{ model: "mc68000", features: { hasFpu: true } }, /cannot have an FPU/],
  [{ model: "mc68040", features: { fpu: "68881" } }, /cannot have a 68881/],
  [{ model: "mc68020", features: { hasVbr: false } }, /hasVbr/],
])("refuses %j", (options, message) => {
  expect(() => m68k({ clock: "1MHz", ...options })).toThrow(message);
});
