/** The instructions that calculate or convert: the general operations, `fmovecr` and stores. */

import { type I32, i32 } from "@rtems/translator";
import { isMemory, Modes, type Operand } from "../addressing.ts";
import type { Emitter } from "../emitter.ts";
import { type Definition, instruction } from "../isa/definition.ts";
import type { M68kFeatures } from "../models.ts";
import { effectiveAddress, isPcRelative, read, setData } from "../operands.ts";
import { dataRegister } from "../state.ts";
import { Vector } from "../vectors.ts";
import { type Format, Formats, formatOf, partSize, partsOf } from "./arithmetic/formats.ts";
import { aliasOf, FSINCOS, type Operation, operationOf } from "./arithmetic/operations.ts";
import { loadConstantQuickly, operateQuickly, storeQuickly } from "./fast/paths.ts";
import { StoreEnding } from "./fpu.ts";
import { decodesFpu, is68060, leaveToSoftware, requireFpu, stackedAddress } from "./gate.ts";
import { operationCycles, stepCycles, storeCycles } from "./timing.ts";
import { isCoprocessor } from "./traps.ts";

const DYNAMIC_K_FACTOR = 7;

/** An operand outside the FPU, once it has been read. */
export interface Source {
  readonly format: Format;
  /** Its long words. A byte or a word lies in the low bits of one. */
  readonly longs: readonly I32[];
  /** Zero if it is not in memory. */
  readonly address: I32;
}

const commandOf = (cpu: Emitter): number => cpu.words[1] as number;

/** The long words of an immediate of four bytes or more. */
export const immediateLongs = ({ words }: Operand): I32[] =>
  words.flatMap((word, index) => (index & 1 ? [] : [i32((word << 16) | (words[index + 1] as number))]));

function readSource(cpu: Emitter, ea: Operand, format: Format): Source {
  if (!isMemory(ea)) {
    const longs = format.size > 4 ? immediateLongs(ea) : [read(cpu, ea, partSize(format))];
    return { format, longs, address: i32(0) };
  }
  const address = effectiveAddress(cpu, ea, format.size);
  const space = isPcRelative(ea) ? "program" : "data";
  const longs = partsOf(format).map((offset) => cpu.load(address.add(offset), partSize(format), space));
  return { format, longs, address };
}

function callHost(cpu: Emitter, operation: Operation | undefined, source: Source | undefined): void {
  const { fpu } = cpu.host;
  const command = commandOf(cpu);
  const format = source?.format;
  cpu.call(
    (next: number, address: number, first = 0, second = 0, third = 0) =>
      fpu.execute(command, operation, format, [first, second, third], { next, address }),
    cpu.next,
    source?.address ?? i32(0),
    ...(source?.longs ?? []),
  );
}

/** Without `external`, the source is a register of the FPU. */
function operate(cpu: Emitter, operation: Operation, external?: { ea: Operand; format: Format }): void {
  const format = external?.format;
  const operand = external && { ea: external.ea, bytes: external.format.size };
  requireFpu(
    cpu,
    operand,
    operand?.ea.mode === "#" && operand.bytes === 12 && "an immediate of twelve bytes",
  );
  if (is68060(cpu) && operation.hardware === "6888x") {
    leaveToSoftware(cpu, operation.name, operand);
  } else if (is68060(cpu) && format === Formats.packed) {
    leaveToSoftware(cpu, "packed operands", operand, Vector.fpUnimplementedDataType);
  } else {
    const source = external && readSource(cpu, external.ea, external.format);
    cpu.charge(operationCycles(cpu.features, operation, format));
    operateQuickly(cpu, operation, source, () => callHost(cpu, operation, source));
  }
}

function loadConstant(cpu: Emitter): void {
  requireFpu(cpu);
  cpu.charge(stepCycles(cpu.features));
  const onHost = (): void => callHost(cpu, undefined, undefined);
  if (is68060(cpu)) leaveToSoftware(cpu, "fmovecr");
  else if (isCoprocessor(cpu.features)) loadConstantQuickly(cpu, onHost);
  else onHost();
}

/** Writes a converted value, and returns its address or zero. */
function writeDestination(cpu: Emitter, ea: Operand, format: Format, longs: readonly I32[]): I32 {
  if (!isMemory(ea)) {
    setData(cpu, ea.register, longs[0] as I32, partSize(format));
    return i32(0);
  }
  const address = effectiveAddress(cpu, ea, format.size);
  for (const [index, long] of longs.entries()) cpu.store(address.add(4 * index), partSize(format), long);
  return address;
}

/** The 68060 leaves even the address register of a store of twelve bytes to software. */
function skipDestination(cpu: Emitter, ea: Operand, bytes: number): I32 {
  const steps = isMemory(ea) && !(is68060(cpu) && bytes === 12);
  return steps ? effectiveAddress(cpu, ea, bytes) : stackedAddress(cpu, { ea, bytes });
}

function store(cpu: Emitter, ea: Operand, specifier: number, kFactor: number): void {
  const format = formatOf(specifier);
  requireFpu(cpu, { ea, bytes: format.size });
  cpu.charge(storeCycles(cpu.features, format));
  const write = (longs: readonly I32[]): unknown => writeDestination(cpu, ea, format, longs);
  storeQuickly(cpu, format, write, () => storeOnHost(cpu, ea, specifier, kFactor));
}

function storeOnHost(cpu: Emitter, ea: Operand, specifier: number, kFactor: number): void {
  const { fpu } = cpu.host;
  const format = formatOf(specifier);
  const command = commandOf(cpu);
  const k = specifier === DYNAMIC_K_FACTOR ? cpu.get(dataRegister(kFactor >> 4)) : i32(kFactor);
  const ending = cpu.compute("i32", (factor: number) => fpu.convert(command, factor), k);
  const longs = partsOf(format).map((_, index) =>
    cpu.compute("i32", () => (fpu.converted[index] as number) | 0),
  );
  const trapAt = (at: I32): void =>
    cpu.abort((next: number, address: number) => fpu.takeStoreException({ next, address }), cpu.next, at);
  cpu.when(ending.equals(StoreEnding.trap), () => trapAt(skipDestination(cpu, ea, format.size)));
  const address = writeDestination(cpu, ea, format, longs);
  cpu.when(ending, () => trapAt(address));
}

function operationOn(features: M68kFeatures, opmode: number): Operation | undefined {
  const operation = operationOf(opmode);
  if (!isCoprocessor(features)) return operation;
  return operation?.hardware === "68040 and 68060" ? undefined : (operation ?? aliasOf(opmode));
}

const hasOperation = (features: M68kFeatures, { opmode }: { opmode: number }): boolean =>
  decodesFpu(features) && operationOn(features, opmode) !== undefined;

const fits = ({ ea, specifier }: { ea: Operand; specifier: number }): boolean =>
  ea.mode !== "Dn" || formatOf(specifier).size <= 4;

const shows = {
  name: ({ opmode }: { opmode: number }, _: number, features: M68kFeatures): string =>
    (operationOn(features, opmode) as Operation).name,
  results({ opmode, fpn }: { opmode: number; fpn: number }, _: number, features: M68kFeatures): string {
    const operation = operationOn(features, opmode);
    return operation === FSINCOS
      ? `,fp${opmode & 7}:fp${fpn}`
      : operation?.name === "ftst"
        ? ""
        : `,fp${fpn}`;
  },
};

const showFormat = ({ specifier }: { specifier: number }): string => formatOf(specifier).suffix;

function showKFactor({ specifier, k }: { specifier: number; k: number }): string {
  if (formatOf(specifier) !== Formats.packed) return "";
  return specifier === DYNAMIC_K_FACTOR ? `{d${k >> 4}}` : `{#${(k << 25) >> 25}}`;
}

export const general: readonly Definition[] = [
  instruction(
    "{name}.x fp{fpm}{results}",
    "1111 001 000 ------ | 000 fpm:3 fpn:3 opmode:7",
    { needs: hasOperation, shows },
    (cpu, { opmode }) => operate(cpu, operationOn(cpu.features, opmode) as Operation),
  ),
  instruction(
    "fmovecr.x #{offset},fp{fpn}",
    "1111 001 000 000000 | 010 111 fpn:3 offset:7",
    { needs: decodesFpu },
    loadConstant,
  ),
  instruction(
    "{name}.{format} {ea}{results}",
    "1111 001 000 ea:6 | 010 specifier:3 fpn:3 opmode:7",
    {
      modes: Modes.data,
      bytes: ({ specifier }) => formatOf(specifier).size,
      needs: (features, operands) =>
        operands.specifier !== DYNAMIC_K_FACTOR && hasOperation(features, operands) && fits(operands),
      shows: { ...shows, format: showFormat },
    },
    (cpu, { ea, specifier, opmode }) =>
      operate(cpu, operationOn(cpu.features, opmode) as Operation, { ea, format: formatOf(specifier) }),
  ),
  instruction(
    "fmove.{format} fp{fpm},{ea}{factor}",
    "1111 001 000 ea:6 | 011 specifier:3 fpm:3 k:7",
    {
      modes: Modes.dataAlterable,
      needs: (features, operands) => decodesFpu(features) && fits(operands),
      shows: { format: showFormat, factor: showKFactor },
    },
    (cpu, { ea, specifier, k }) => store(cpu, ea, specifier, k),
  ),
];
