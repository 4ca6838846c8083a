/** Addition, subtraction and comparison. */

import { i32, select } from "@rtems/translator";
import { except, implied, isMemory, Modes } from "../addressing.ts";
import { fetchOperand, isPcRelative, overwriter, read, setData, stepOf } from "../operands.ts";
import { addressRegister, conditionCodes, dataRegister } from "../state.ts";
import {
  add,
  addExtended,
  type Operation,
  setByComparison,
  setByResult,
  subtract,
  subtractExtended,
} from "./condition-codes.ts";
import {
  type Definition,
  fromCpu32,
  instruction,
  longOnColdFire,
  type Needs,
  notColdFire,
  type Operands,
  onColdFire,
  onIsaB,
} from "./definition.ts";
import {
  betweenDescendingOperands,
  betweenRegisters,
  chargeLongRegister,
  fetchImmediate,
  fromImmediate,
  fromRegister,
  toRegister,
  unary,
} from "./forms.ts";
import { signed } from "./sizes.ts";

/** The size bit of the instructions whose destination is an address register. */
const ADDRESS_SIZES = [
  { size: 2, bit: "0" },
  { size: 4, bit: "1" },
] as const;

interface Family {
  readonly name: string;
  readonly line: string;
  readonly immediateCode: string;
  readonly quickBit: string;
  readonly combine: "add" | "subtract";
  readonly plain: Operation;
  readonly extended: Operation;
}

function family({ name, line, immediateCode, quickBit, combine, plain, extended }: Family): Definition[] {
  return [
    toRegister(name, line, Modes.all, plain),
    fromRegister(name, line, Modes.memoryAlterable, plain),
    fromImmediate(`${name}i`, immediateCode, plain),
    ...ADDRESS_SIZES.map(({ size, bit }) =>
      instruction(
        `${name}a.{size} {ea},a{an}`,
        `${line} an:3 ${bit}11 ea:6`,
        { size, modes: Modes.all, needs: longOnColdFire },
        (cpu, operands) => {
          const { an, ea } = operands as Operands<"an:3">;
          const source = signed(read(cpu, ea, size), size);
          cpu.internal(size === 4 && isMemory(ea) ? 2 : 4);
          cpu.set(addressRegister(an), cpu.get(addressRegister(an))[combine](source));
        },
      ),
    ),
    instruction(
      `${name}q.{size} {quick},{ea}`,
      `0101 quick:3 ${quickBit} size:2 ea:6`,
      { modes: Modes.alterable, needs: longOnColdFire },
      (cpu, { quick, size, ea }) => {
        const { value, write } = fetchOperand(cpu, ea, size);
        const amount = i32(quick || 8);
        chargeLongRegister(cpu, ea, ea.mode === "An" ? 4 : size, 4);
        write(ea.mode === "An" ? value[combine](amount) : plain(cpu, value, amount, size));
      },
    ),
    instruction(
      `${name}x.{size} d{ry},d{rx}`,
      `${line} rx:3 1 size:2 000 ry:3`,
      { needs: longOnColdFire },
      (cpu, operands) => {
        if (operands.size === 4) cpu.internal(4);
        betweenRegisters(cpu, operands, extended);
      },
    ),
    instruction(
      `${name}x.{size} -(a{ry}),-(a{rx})`,
      `${line} rx:3 1 size:2 001 ry:3`,
      { needs: notColdFire },
      (cpu, operands) => betweenDescendingOperands(cpu, operands, extended),
    ),
  ];
}

const comparable: Needs = (features, operands) => longOnColdFire(features, operands) || onIsaB(features);

export const arithmetic: readonly Definition[] = [
  ...family({
    name: "add",
    line: "1101",
    immediateCode: "0110",
    quickBit: "0",
    combine: "add",
    plain: add,
    extended: addExtended,
  }),
  ...family({
    name: "sub",
    line: "1001",
    immediateCode: "0100",
    quickBit: "1",
    combine: "subtract",
    plain: subtract,
    extended: subtractExtended,
  }),
  unary("neg", "0100", subtract),
  unary("negx", "0000", subtractExtended),

  instruction(
    "clr.{size} {ea}",
    "0100 0010 size:2 ea:6",
    { modes: Modes.dataAlterable },
    (cpu, { size, ea }) => {
      overwriter(cpu, ea, size)(i32(0));
      chargeLongRegister(cpu, ea, size, 2);
      setByResult(cpu, i32(0), size);
    },
  ),

  instruction(
    "cmp.{size} {ea},d{dn}",
    "1011 dn:3 0 size:2 ea:6",
    { modes: Modes.all, needs: comparable },
    (cpu, { dn, size, ea }) => {
      const source = read(cpu, ea, size);
      if (size === 4) cpu.internal(2);
      setByComparison(cpu, cpu.get(dataRegister(dn)), source, size);
    },
  ),
  ...ADDRESS_SIZES.map(({ size, bit }) =>
    instruction(
      "cmpa.{size} {ea},a{an}",
      `1011 an:3 ${bit}11 ea:6`,
      { size, modes: Modes.all, needs: comparable },
      (cpu, { an, ea }) => {
        const source = signed(read(cpu, ea, size), size);
        cpu.internal(2);
        setByComparison(cpu, cpu.get(addressRegister(an)), source, 4);
      },
    ),
  ),
  instruction(
    "cmpi.{size} {immediate},{ea}",
    "0000 1100 size:2 ea:6",
    {
      modes: except(Modes.data, "#"),
      hasImmediate: true,
      needs: (features, operands) =>
        onColdFire(features)
          ? operands.ea.mode === "Dn" && comparable(features, operands)
          : fromCpu32(features) || !isPcRelative(operands.ea),
    },
    (cpu, { size, ea, immediate }) => {
      fetchImmediate(cpu, size);
      setByComparison(cpu, read(cpu, ea, size), i32(immediate), size);
      chargeLongRegister(cpu, ea, size, 2);
    },
  ),
  instruction(
    "cmpm.{size} (a{ay})+,(a{ax})+",
    "1011 ax:3 1 size:2 001 ay:3",
    { needs: notColdFire },
    (cpu, { ax, ay, size }) => {
      cpu.lead(2);
      const [from, to] = [addressRegister(ay), addressRegister(ax)];
      const step = (register: number): number => stepOf(cpu, implied("(An)+", register), size);
      // A fault finds the source's register stepped by one word, and the destination's not at all.
      const address = cpu.hold(cpu.get(from));
      cpu.set(from, address.add(2));
      const source = cpu.load(address, size);
      cpu.set(from, address.add(step(ay)));
      setByComparison(cpu, cpu.load(cpu.get(to), size), source, size);
      cpu.set(to, cpu.get(to).add(step(ax)));
    },
  ),
  instruction(
    "tst.{size} {ea}",
    "0100 1010 size:2 ea:6",
    {
      modes: Modes.all,
      needs: (features, { ea }) =>
        fromCpu32(features) || onColdFire(features) || Modes.dataAlterable.includes(ea.mode),
    },
    (cpu, { size, ea }) => setByResult(cpu, read(cpu, ea, size), size),
  ),

  ...(
    [
      ["ext.w", "010", 1, 2],
      ["ext.l", "011", 2, 4],
      ["extb.l", "111", 1, 4],
    ] as const
  ).map(([name, code, from, to]) =>
    instruction(
      `${name} d{dn}`,
      `0100 100 ${code} 000 dn:3`,
      { needs: ({ hasExtbL }) => hasExtbL || name !== "extb.l" },
      (cpu, { dn }) => {
        const result = cpu.hold(signed(cpu.get(dataRegister(dn)), from));
        setData(cpu, dn, result, to);
        setByResult(cpu, result, 4);
      },
    ),
  ),

  instruction("sats.l d{dn}", "0100 1100 1000 0 dn:3", { needs: onIsaB }, (cpu, { dn }) => {
    const value = cpu.get(dataRegister(dn));
    const limit = value.shiftRightSigned(31).xor(1 << 31);
    const result = cpu.hold(select(conditionCodes.test(cpu, "overflow"), limit, value));
    cpu.set(dataRegister(dn), result);
    setByResult(cpu, result, 4);
  }),
];
