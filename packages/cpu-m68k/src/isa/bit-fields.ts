/** The bit field instructions. A field's offset counts from the most significant bit. */

import { type I32, type I64, i32 } from "@rtems/translator";
import { Modes } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { effectiveAddress } from "../operands.ts";
import { dataRegister } from "../state.ts";
import { setByResult } from "./condition-codes.ts";
import { type Definition, instruction, type Operands } from "./definition.ts";

/** Each of `offset` and `width` is a number or, with this bit, a data register. */
const IN_REGISTER = 0x20;

type FieldOperands = Operands<"dn:3 offset:6 width:6">;

interface Field {
  /** In the top bits, with zeros below it. */
  readonly value: I32;
  /** Ones where `value` has the field. */
  readonly mask: I32;
  readonly offset: I32;
  /** 32 less the width. */
  readonly spare: I32;
  /** Flips the bits of the field that are set in `changes`, which is laid out as `value` is. */
  flip(changes: I32): void;
}

const rotatedLeft = (value: I32, count: I32): I32 =>
  value.shiftLeft(count).or(value.shiftRight(i32(0).subtract(count)));

/** The accesses that cover a field of so many bytes and nothing more. */
const ACCESSES = [[1], [2], [2, 1], [4], [4, 1]] as const;

function withField(cpu: Emitter, operands: FieldOperands, use: (field: Field) => void): void {
  const { ea } = operands;
  const resolve = (field: number): I32 =>
    field & IN_REGISTER ? cpu.get(dataRegister(field & 7)) : i32(field);
  const offset = resolve(operands.offset);
  const spare = cpu.hold(i32(0).subtract(resolve(operands.width)).and(31));
  const mask = cpu.hold(i32(-1).shiftLeft(spare));
  cpu.charge(4 * cpu.timing.instruction);
  if (ea.mode === "Dn") {
    const register = dataRegister(ea.register);
    const whole = cpu.get(register);
    const flip = (changes: I32): void =>
      cpu.set(register, whole.xor(rotatedLeft(cpu.hold(changes), i32(0).subtract(offset))));
    use({ value: cpu.hold(rotatedLeft(whole, offset).and(mask)), mask, offset, spare, flip });
    return;
  }
  const address = cpu.hold(effectiveAddress(cpu, ea, 0).add(offset.shiftRightSigned(3)));
  const skipped = cpu.hold(offset.and(7));
  const lastByte = cpu.hold(skipped.add(31).subtract(spare).shiftRight(3));
  for (const [index, [first, second]] of ACCESSES.entries()) {
    cpu.when(lastByte.equals(index), () => {
      const parts = [{ at: 0, size: first }, ...(second ? [{ at: first, size: second }] : [])];
      const place = ({ at, size }: { at: number; size: number }): number => 64 - 8 * (at + size);
      const loaded = parts.map(
        (part): I64 => cpu.load(address.add(part.at), part.size).zeroExtend().shiftLeft(place(part)),
      );
      const bytes = cpu.hold(loaded.reduce((a, b) => a.or(b)));
      const flip = (changes: I32): void => {
        const changed = cpu.hold(
          bytes.xor(changes.zeroExtend().shiftLeft(i32(32).subtract(skipped).zeroExtend())),
        );
        for (const part of parts)
          cpu.store(address.add(part.at), part.size, changed.shiftRight(place(part)).low());
      };
      use({
        value: cpu.hold(bytes.shiftLeft(skipped.zeroExtend()).high().and(mask)),
        mask,
        offset,
        spare,
        flip,
      });
    });
  }
}

const shows = {
  field({ offset, width }: FieldOperands): string {
    const show = (field: number, zero: number): string =>
      field & IN_REGISTER ? `d${field & 7}` : `${field || zero}`;
    return `{${show(offset, 0)}:${show(width, 32)}}`;
  },
};

function bitField(
  syntax: string,
  code: number,
  act: (cpu: Emitter, field: Field, dn: number) => void,
): Definition {
  const isReadOnly = /^bf(tst|ext|ffo)/.test(syntax);
  return instruction(
    syntax,
    `1110 1 ${code.toString(2).padStart(3, "0") as "000"} 11 ea:6 | - dn:3 offset:6 width:6`,
    {
      modes: ["Dn", ...(isReadOnly ? Modes.control : Modes.controlAlterable)],
      needs: ({ hasBfffo }) => hasBfffo,
      shows,
    },
    (cpu, operands) =>
      withField(cpu, operands, (field) => {
        setByResult(cpu, field.value, 4);
        act(cpu, field, operands.dn);
      }),
  );
}

export const bitFields: readonly Definition[] = [
  bitField("bftst {ea}{field}", 0, () => {}),
  bitField("bfextu {ea}{field},d{dn}", 1, (cpu, { value, spare }, dn) =>
    cpu.set(dataRegister(dn), value.shiftRight(spare)),
  ),
  bitField("bfchg {ea}{field}", 2, (_, { mask, flip }) => flip(mask)),
  bitField("bfexts {ea}{field},d{dn}", 3, (cpu, { value, spare }, dn) =>
    cpu.set(dataRegister(dn), value.shiftRightSigned(spare)),
  ),
  bitField("bfclr {ea}{field}", 4, (_, { value, flip }) => flip(value)),
  bitField("bfffo {ea}{field},d{dn}", 5, (cpu, { value, mask, offset }, dn) =>
    cpu.set(dataRegister(dn), offset.add(value.or(mask.not()).leadingZeros())),
  ),
  bitField("bfset {ea}{field}", 6, (_, { value, mask, flip }) => flip(value.xor(mask))),
  bitField("bfins d{dn},{ea}{field}", 7, (cpu, { value, spare, flip }, dn) => {
    const inserted = cpu.hold(cpu.get(dataRegister(dn)).shiftLeft(spare));
    setByResult(cpu, inserted, 4);
    flip(value.xor(inserted));
  }),
];
