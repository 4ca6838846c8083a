import { assembleM68k, Random } from "@rtems/testing";
import { afterEach, describe, expect, it } from "vitest";
import { hasInstruction, INTEGER_EXAMPLES, usesMemoryIndirect } from "../test/instruction-sets.ts";
import { CODE, DATA, Rig, S, STACK, USER_STACK, Vector } from "../test/rig.ts";
import { disassemble, m68kModels } from "./index.ts";

/** M68K_STRIDE=1 runs every word, which takes some minutes for each model. */
const STRIDE = Number(process.env.M68K_STRIDE ?? 97);
const WORDS = 0x1_0000;
const LONGEST = 11;

// Vitest gives up on a worker that goes a minute without reading its messages.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));

const ENCODED = INTEGER_EXAMPLES.map((example) => ({
  ...example,
  bytes: Buffer.from(assembleM68k(example.source, CODE)),
}));

/** Each operation word of the model's integer instructions, with an example that has it. */
function legalWords(features) {
  const legal = new Map();
  for (const example of ENCODED.filter((example) => hasInstruction(features, example))) {
    const { freeBits, bytes } = example;
    let bits = 0;
    do {
      const word = (bytes.readUInt16BE(0) & ~freeBits) | bits;
      const isLongBranch = example.operands[0] === ".+8" && (word & 0xff) === 0xff;
      const isMissing = isLongBranch && example.size !== "l" && features.core === "coldfire";
      if (!legal.has(word) && !isMissing) legal.set(word, example);
      bits = (bits - freeBits) & freeBits;
    } while (bits !== 0);
  }
  return legal;
}

const code = (word, rest) => {
  const bytes = Buffer.alloc(2 * LONGEST);
  rest?.copy(bytes, 2, 2);
  bytes.writeUInt16BE(word);
  return bytes;
};

/** Runs a little way from a reset, whatever happens, and gives all that came of it. */
function attempt(cpu, program, data, registers) {
  const { machine } = cpu;
  cpu.reset();
  machine.writeMemory(CODE, program);
  machine.writeMemory(DATA, data);
  const stop = cpu.write(registers).machine.run({ for: { cycles: 400 } });
  const values = machine.cpu.registerNames.map((name) => cpu.read(name));
  const memory = Buffer.from(machine.readMemory(DATA, data.length).buffer).toString("hex");
  return JSON.stringify([stop, machine.cycles, values, cpu.exceptions, memory, cpu.longs(STACK - 16, 4)]);
}

const isCoprocessor = (word) => word >> 9 === 0xf200 >> 9;

const PRIVILEGED =
  /,sr$|usp|^(reset|rte|stop|lpstop|strldsr|halt|wdebug|intouch|movec|moves|cinv|cpush|p(flush|test|load|move|lpa))/;

describe.each(Object.values(m68kModels))("the $name", (features) => {
  const model = features.name;
  const legal = legalWords(features);

  it("knows the operation words that the manual lists, and no others", () => {
    const wrong = [];
    for (let word = 0; word < WORDS; word++) {
      const { text } = disassemble(code(word, legal.get(word)?.bytes), CODE, model);
      if (text.startsWith("dc.w") === legal.has(word) && !isCoprocessor(word))
        wrong.push(`${word.toString(16)}: ${text}, not ${legal.get(word)?.source}`);
    }
    expect(wrong.slice(0, 20)).toEqual([]);
  });

  it("takes the vector of its line for another model's instruction, and refuses a user the supervisor's", () => {
    const cpu = new Rig(".skip 32", "interpreter", { model });
    const wrong = [];
    for (const example of ENCODED) {
      const { bytes, source } = example;
      const word = bytes.readUInt16BE(0);
      const isPrivileged = PRIVILEGED.test(source) || (source.startsWith("move.w sr") && model !== "mc68000");
      const isRefused = isPrivileged && hasInstruction(features, example) && !usesMemoryIndirect(example);
      if (legal.has(word) && !isRefused) continue;
      const vector = legal.has(word)
        ? Vector.privilege
        : ({ 10: Vector.lineA, 15: Vector.lineF }[word >> 12] ?? Vector.illegal);
      cpu.machine.writeMemory(CODE, bytes);
      const [taken] = cpu.run({ sr: 0 }).exceptions;
      if (taken?.vector !== vector || taken.pc !== CODE) wrong.push(`${source}: ${taken?.vector}`);
    }
    expect(wrong).toEqual([]);
  });

  const BATCH = 16_384;
  const batches = Array.from({ length: STRIDE > 4 ? 1 : WORDS / BATCH }, (_, index) => index * BATCH);

  it.each(batches)(
    "does the same with any words in both tiers, and never throws on the host (from %i)",
    (first) => {
      const random = new Random(first + Object.keys(m68kModels).indexOf(model));
      const rigs = ["interpreter", "compiler"].map((tier) => new Rig(".skip 32", tier, { model }));
      const data = Buffer.from(Array.from({ length: 256 }, () => random.below(256)));
      const extensions = [
        () => 0,
        () => random.below(WORDS),
        () => random.below(WORDS) & random.pick([0xfc07, 0x71c7, 0xf800, 0x0fff, 0x7f]),
      ];
      const end = batches.length === 1 ? WORDS : first + BATCH;
      for (let word = first + random.below(STRIDE); word < end; word += STRIDE) {
        for (const extension of STRIDE === 1 ? extensions : [random.pick(extensions)]) {
          const bytes = code(word);
          for (let index = 1; index < LONGEST; index++) bytes.writeUInt16BE(extension(), 2 * index);
          const { length } = disassemble(bytes, CODE, model);
          const program = Buffer.concat([
            bytes.subarray(0, length),
            assembleM68k(`jmp ${rigs[0].at("end")}`, 0),
          ]);
          const registers = { sr: (random.oneIn(8) ? 0 : S) | random.below(32), pc: CODE };
          for (let number = 0; number < 15; number++) {
            const isPointer = random.oneIn(8) !== number >= 8;
            registers[`${"da"[number >> 3]}${number & 7}`] = isPointer
              ? DATA + 128 + 2 * random.below(32)
              : random.oneIn(2)
                ? random.below(16)
                : random.awkwardWord();
          }
          const [interpreted, compiled] = rigs.map((cpu) =>
            attempt(cpu, program, data, { ssp: STACK, usp: USER_STACK, ...registers }),
          );
          if (compiled !== interpreted)
            expect([bytes.toString("hex"), compiled]).toEqual([bytes.toString("hex"), interpreted]);
        }
      }
      expect(rigs.map(({ machine }) => machine.statistics.regionsCompiled > 100)).toEqual([false, true]);
    },
    600_000,
  );
});
