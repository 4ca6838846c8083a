import { hex } from "@rtems/machine";
import type { Arena, Instruction, Meaning } from "@rtems/translator";
import { Emitter, type Host, immediateOf } from "./emitter.ts";
import { branchesToItself } from "./endless-loops.ts";
import { Context, nextOffset } from "./flow.ts";
import type { Definition } from "./isa/definition.ts";
import { instructionSet } from "./isa/table.ts";
import { Penalty } from "./models.ts";
import { Trap } from "./trap-types.ts";

interface Decoded {
  readonly meaning: Meaning;
  readonly definition: Definition | undefined;
}

export interface Intercept {
  readonly address: number;
  readonly length: number;
  handlerAt(address: number): (() => void) | undefined;
}

/** Bounds the meanings kept for each context. */
const MAX_SHARED = 50_000;

/** Whether the instruction `next` reads the register that the load `word` is still fetching. */
function mustWaitFor(word: number, loads: "rd" | "pair", next: number): boolean {
  const loaded = ((word >> 25) & 31) | (loads === "pair" ? 1 : 0);
  const op3 = (next >> 19) & 0x3f;
  const isFpop = next >>> 30 === 2 && op3 >> 1 === 0b11010;
  if (loaded === 0 || next >= 0 || isFpop) return false;
  return (
    ((next >> 14) & 31) === loaded || (immediateOf(next & 0x3fff) === undefined && (next & 31) === loaded)
  );
}

export class Decoder {
  readonly intercepts: Intercept[] = [];
  /** A meaning does not depend on its address, and most words occur many times in a program. */
  private readonly shared = new Map<number, Map<number, Decoded>>();

  constructor(
    private readonly host: Host,
    private readonly arena: Arena,
  ) {}

  decode(address: number, context: number): Instruction {
    for (const { address: start, length, handlerAt } of this.intercepts) {
      const handler = address >= start && address < start + length ? handlerAt(address) : undefined;
      if (handler === undefined) continue;
      return {
        meaning: this.describe(context, (cpu) => cpu.ir.abort(handler)),
        cycles: 0,
        source: address,
        sourceLength: 4,
      };
    }
    const memory = this.arena.find(address, 4);
    if (memory === undefined) {
      const meaning = this.describe(context, (cpu) =>
        cpu.trap(Trap.instruction_access_exception, `no memory at ${hex(address)}`),
      );
      return { meaning, cycles: 1, source: address, sourceLength: 0 };
    }
    const word = memory.read(address, 4) as number;
    const next =
      context === Context.sequential && memory.contains(address + 4, 4)
        ? (memory.read(address + 4, 4) as number)
        : undefined;
    const { meaning, definition } = this.meaningOf(word, context);
    const cycles = (definition?.cycles ?? 1) + memory.waitStates.read[4];
    if (next !== undefined && branchesToItself(word, next)) {
      const spin = this.describe(context, (cpu) => {
        cpu.ir.call(() => this.host.spin());
        cpu.continueAt(cpu.pc);
      });
      return { meaning: spin, cycles, source: address, sourceLength: 8 };
    }
    if (next === undefined || definition?.loads === undefined)
      return { meaning, cycles, source: address, sourceLength: 4 };
    const stall = mustWaitFor(word, definition.loads, next) ? Penalty.loadInterlock : 0;
    return { meaning, cycles: cycles + stall, source: address, sourceLength: 8 };
  }

  private meaningOf(word: number, context: number): Decoded {
    // The delay slot of a branch has a context of its own, so sharing would gain nothing.
    if (context !== Context.sequential && nextOffset(context) !== undefined)
      return this.translate(word, context);
    let words = this.shared.get(context);
    if (words === undefined || words.size >= MAX_SHARED) {
      words = new Map();
      this.shared.set(context, words);
    }
    let decoded = words.get(word);
    if (decoded === undefined) {
      decoded = this.translate(word, context);
      words.set(word, decoded);
    }
    return decoded;
  }

  private translate(word: number, context: number): Decoded {
    const { features } = this.host;
    const definition = instructionSet.find(word);
    if (definition === undefined || definition.needs?.(features) === false) {
      const detail = definition && `${features.name} has no ${definition.syntax.split(" ")[0]}`;
      return {
        meaning: this.describe(context, (cpu) => cpu.trap(Trap.illegal_instruction, detail)),
        definition: undefined,
      };
    }
    const fields = definition.pattern.extract(word) as never;
    return { meaning: this.describe(context, (cpu) => definition.meaning(cpu, fields)), definition };
  }

  private describe(context: number, describe: (cpu: Emitter) => void): Meaning {
    const cpu = new Emitter(this.host, context);
    return cpu.build(() => describe(cpu));
  }
}
