import type { Eventually, Routine, Status } from "@rtems/score";
import type { Out } from "../managers/manager.ts";
import { type Caller, type Id, type Name, toName } from "./caller.ts";

interface Deletable {
  ident(name: number, node: number, id: Out<number>): Status;
  delete(id: number): Eventually<Status>;
}

/** What the directives of every class of objects have in common. */
export class ObjectDirectives<Manager extends Deletable> {
  constructor(
    protected readonly manager: Manager,
    protected readonly caller: Caller,
    /** Such as `rtems_semaphore`. */
    private readonly prefix: string,
  ) {}

  ident(name: Name): Routine<Id> {
    return this.get("ident", (id) => this.manager.ident(toName(name), 0, id));
  }

  delete(id: Id): Routine {
    return this.run("delete", () => this.manager.delete(id));
  }

  protected run(directive: string, body: () => Eventually<Status>): Routine {
    return this.caller.run(`${this.prefix}_${directive}`, body);
  }

  protected get<Value>(
    directive: string,
    body: (out: (value: Value) => void) => Eventually<Status>,
  ): Routine<Value> {
    return this.caller.get(`${this.prefix}_${directive}`, body);
  }
}
