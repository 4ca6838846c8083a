/** The cache and MMU instructions. Memory is flat and always coherent, so few of them have work to do. */

import { Modes } from "../addressing.ts";
import { effectiveAddress } from "../operands.ts";
import { type Definition, instruction, type Operands, on, onColdFire, onIsaB } from "./definition.ts";

const nothing = (): void => {};

const from68040 = { isPrivileged: true, needs: on("68040", "68060") } as const;
const mc68030 = { isPrivileged: true, modes: Modes.controlAlterable, needs: on("68030") } as const;

const cacheShows = {
  name: ({ pushes }: Operands<"pushes:1">) => (pushes ? "cpush" : "cinv"),
  caches: ({ caches }: Operands<"caches:2">) => ["nc", "dc", "ic", "bc"][caches] as string,
};

/** The 68040's MMUSR for an address that a transparent translation register covers. */
const RESIDENT_AND_TRANSPARENT = 3;

/** The 68030's registers for `pmove`. Each is one control register or two. */
const MMU_REGISTERS = [
  { name: "tt0", code: "000 010", parts: ["tt0"], size: 4 },
  { name: "tt1", code: "000 011", parts: ["tt1"], size: 4 },
  { name: "tc", code: "010 000", parts: ["tc"], size: 4 },
  { name: "srp", code: "010 010", parts: ["srph", "srpl"], size: 4 },
  { name: "crp", code: "010 011", parts: ["crph", "crpl"], size: 4 },
  { name: "mmusr", code: "011 000", parts: ["mmusr"], size: 2 },
] as const;

const pmoves = MMU_REGISTERS.flatMap(({ name, code, parts, size }) => [
  instruction(
    `pmove{flush} {ea},${name}`,
    `1111 0000 00 ea:6 | ${code} 0 keepsCache:1 0000 0000`,
    { ...mc68030, shows: { flush: ({ keepsCache }) => (keepsCache ? "fd" : "") } },
    (cpu, { ea }) => {
      const address = effectiveAddress(cpu, ea, 0);
      const loaded = parts.map((part, index) => ({ part, value: cpu.load(address.add(4 * index), size) }));
      for (const { part, value } of loaded)
        cpu.call((bits: number) => cpu.host.controls.write(part, bits), value);
    },
  ),
  instruction(`pmove ${name},{ea}`, `1111 0000 00 ea:6 | ${code} 1 0 0000 0000`, mc68030, (cpu, { ea }) => {
    const address = effectiveAddress(cpu, ea, 0);
    for (const [index, part] of parts.entries())
      cpu.store(
        address.add(4 * index),
        size,
        cpu.compute("i32", () => cpu.host.controls.read(part)),
      );
  }),
]);

const mmuShows = {
  direction: ({ reads }: Operands<"reads:1">) => (reads ? "r" : "w"),
  fc: ({ fc }: Operands<"fc:5">) => [fc & 1 ? "dfc" : "sfc", `d${fc & 7}`][fc >> 3] ?? `#${fc & 7}`,
};

export const memoryManagement: readonly Definition[] = [
  instruction(
    "{name}l {caches},(a{an})",
    "1111 0100 caches:2 pushes:1 01 an:3",
    { ...from68040, shows: cacheShows },
    nothing,
  ),
  instruction(
    "{name}p {caches},(a{an})",
    "1111 0100 caches:2 pushes:1 10 an:3",
    { ...from68040, shows: cacheShows },
    nothing,
  ),
  instruction(
    "{name}a {caches}",
    "1111 0100 caches:2 pushes:1 11 ---",
    { ...from68040, shows: cacheShows },
    nothing,
  ),
  instruction(
    "cpushl {caches},(a{an})",
    "1111 0100 caches:2 1 01 an:3",
    { isPrivileged: true, needs: onColdFire, shows: { caches: cacheShows.caches } },
    nothing,
  ),
  instruction("intouch (a{an})", "1111 0100 0010 1 an:3", { isPrivileged: true, needs: onIsaB }, nothing),

  instruction("pflushn (a{an})", "1111 0101 000 00 an:3", from68040, nothing),
  instruction("pflush (a{an})", "1111 0101 000 01 an:3", from68040, nothing),
  instruction("pflushan", "1111 0101 000 10 ---", from68040, nothing),
  instruction("pflusha", "1111 0101 000 11 ---", from68040, nothing),
  instruction(
    "ptest{direction} (a{an})",
    "1111 0101 01 reads:1 01 an:3",
    { isPrivileged: true, needs: on("68040"), shows: { direction: mmuShows.direction } },
    (cpu) => cpu.call(() => cpu.host.controls.write("mmusr", RESIDENT_AND_TRANSPARENT)),
  ),
  instruction(
    "plpa{direction} (a{an})",
    "1111 0101 1 reads:1 001 an:3",
    { isPrivileged: true, needs: on("68060"), shows: { direction: mmuShows.direction } },
    nothing,
  ),

  ...pmoves,
  instruction("pflusha", "1111 0000 0000 0000 | 0010 0100 0000 0000", mc68030, nothing),
  instruction(
    "pflush {fc},#{mask}",
    "1111 0000 0000 0000 | 0011 0000 mask:3 fc:5",
    { ...mc68030, shows: { fc: mmuShows.fc } },
    nothing,
  ),
  instruction(
    "pflush {fc},#{mask},{ea}",
    "1111 0000 00 ea:6 | 0011 1000 mask:3 fc:5",
    { ...mc68030, shows: { fc: mmuShows.fc } },
    nothing,
  ),
  instruction(
    "pload{direction} {fc},{ea}",
    "1111 0000 00 ea:6 | 0010 00 reads:1 0000 fc:5",
    { ...mc68030, shows: mmuShows },
    nothing,
  ),
  instruction(
    "ptest{direction} {fc},{ea},#{level}{result}",
    "1111 0000 00 ea:6 | 100 level:3 reads:1 hasResult:1 an:3 fc:5",
    { ...mc68030, shows: { ...mmuShows, result: ({ hasResult, an }) => (hasResult ? `,a${an}` : "") } },
    (cpu) => cpu.call(() => cpu.host.controls.write("mmusr", 0)),
  ),
];
