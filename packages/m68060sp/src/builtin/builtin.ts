import { type M68kProcessor, Vector } from "@rtems/cpu-m68k/internal";
import type { CallOuts } from "../call-outs.ts";
import type { ExceptionFrame } from "../exception-frame.ts";
import { Emulation } from "./emulation.ts";

export class Builtin {
  private readonly emulation: Emulation;
  constructor(
    private readonly cpu: M68kProcessor,
    callOuts: CallOuts<"isp" | "fpsp">,
  ) {
    this.emulation = new Emulation(cpu, callOuts);
  }
  takesExit(vector: number): boolean {
    return this.emulation.takesExit(vector);
  }
  handle(frame: ExceptionFrame): void {
    if (frame.vector !== Vector.unimplementedInteger) {
      this.cpu.exceptions.enterHandler(frame.vector);
      return;
    }
    this.emulation.begin(frame.pc);
    this.emulation.performWhole();
  }
}
