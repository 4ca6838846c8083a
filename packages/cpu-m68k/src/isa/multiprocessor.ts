/** The read-modify-write instructions. */

import type { I32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import { effectiveAddress, fetchOperand, setData } from "../operands.ts";
import { dataRegister, generalRegister } from "../state.ts";
import { Vector } from "../vectors.ts";
import { setByComparison, setByResult } from "./condition-codes.ts";
import { type Definition, from68020, instruction, notColdFire, type Operands, onIsaB } from "./definition.ts";
import { type Size, unsigned } from "./sizes.ts";

const differ = (a: I32, b: I32, size: Size): I32 => unsigned(a.xor(b), size).differs(0);

const compareAndSwap = (size: Size, code: "01" | "10" | "11"): Definition =>
  instruction(
    "cas.{size} d{dc},d{du},{ea}",
    `0000 1 ${code} 011 ea:6 | 0000 000 du:3 000 dc:3`,
    { size, modes: Modes.memoryAlterable, needs: from68020 },
    (cpu, { dc, du, ea }) => {
      const address = effectiveAddress(cpu, ea, size);
      if (cpu.features.core === "68060" && size > 1)
        cpu.when(address.and(size - 1), () => cpu.refuse(Vector.unimplementedInteger, "a misaligned cas"));
      const value = cpu.load(address, size);
      const expected = cpu.get(dataRegister(dc));
      setByComparison(cpu, value, expected, size);
      cpu.when(differ(value, expected, size), () => setData(cpu, dc, value, size));
      cpu.store(address, size, cpu.get(dataRegister(du)));
    },
  );

/** The two extension words of `cas2`. */
const halvesOf = ({ immediate }: Operands) =>
  [immediate >>> 16, immediate & 0xffff].map((word) => ({
    rn: word >> 12,
    du: (word >> 6) & 7,
    dc: word & 7,
  }));

function showPairs(operands: Operands): string {
  const pair = (show: (half: { rn: number; du: number; dc: number }) => string): string =>
    halvesOf(operands).map(show).join(":");
  return [
    pair(({ dc }) => `d${dc}`),
    pair(({ du }) => `d${du}`),
    pair(({ rn }) => `(${generalRegister(rn).name})`),
  ].join(",");
}

const compareAndSwapTwo = (size: Size, code: "10" | "11"): Definition =>
  instruction(
    "cas2.{size} {pairs}",
    `0000 1 ${code} 011 111 100`,
    {
      size,
      bytes: () => 4,
      hasImmediate: true,
      needs: from68020,
      isRare: () => true,
      shows: { pairs: showPairs },
    },
    (cpu, operands) => {
      const halves = halvesOf(operands).map(({ rn, du, dc }) => {
        const address = cpu.get(generalRegister(rn));
        return { address, du, dc, value: cpu.load(address, size), expected: cpu.get(dataRegister(dc)) };
      });
      for (const { value, expected } of halves) {
        setByComparison(cpu, value, expected, size);
        cpu.when(differ(value, expected, size), () => {
          // One register named twice ends with the first operand.
          for (const half of halves.toReversed()) setData(cpu, half.dc, half.value, size);
        });
      }
      for (const { address, du } of halves) cpu.store(address, size, cpu.get(dataRegister(du)));
    },
  );

export const multiprocessor: readonly Definition[] = [
  instruction(
    "tas {ea}",
    "0100 1010 11 ea:6",
    {
      size: 1,
      modes: Modes.dataAlterable,
      needs: (features, { ea }) => notColdFire(features) || (onIsaB(features) && ea.mode !== "Dn"),
    },
    (cpu, { ea }) => {
      const { value, write } = fetchOperand(cpu, ea, 1);
      if (ea.mode !== "Dn") cpu.internal(2);
      setByResult(cpu, value, 1);
      write(value.or(0x80));
    },
  ),
  compareAndSwap(1, "01"),
  compareAndSwap(2, "10"),
  compareAndSwap(4, "11"),
  compareAndSwapTwo(2, "10"),
  compareAndSwapTwo(4, "11"),
];
