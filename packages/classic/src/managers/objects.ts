import { Status } from "@rtems/score";
import { buildId, type Executive, type Identified, type ObjectTable } from "@rtems/score/internal";
import { SELF } from "../constants.ts";
import { deliver, type Out } from "./manager.ts";

export interface ClassInformation {
  readonly minimumId: number;
  readonly maximumId: number;
  readonly maximum: number;
  readonly autoExtend: boolean;
  readonly unallocated: number;
}

/** Services for an object of any class. */
export class ObjectServices {
  constructor(
    private readonly executive: Executive,
    private readonly tables: readonly ObjectTable<Identified>[],
  ) {}

  getName(id: number, out: Out<number>): Status {
    if (out === undefined) return Status.INVALID_ADDRESS;
    const object = this.find(id);
    return object === undefined ? Status.INVALID_ID : deliver(out, object.name);
  }

  setName(id: number, name: number): Status {
    const object = this.find(id);
    if (object === undefined) return Status.INVALID_ID;
    object.name = name;
    return Status.SUCCESSFUL;
  }

  getClassInformation(api: number, objectClass: number, out: Out<ClassInformation>): Status {
    if (out === undefined) return Status.INVALID_ADDRESS;
    const table = this.tables.find((other) => other.api === api && other.objectClass === objectClass);
    if (table === undefined) return Status.INVALID_NUMBER;
    const { maximum, unallocated, limit } = table;
    const [minimumId, maximumId] = [buildId(api, objectClass, 1), buildId(api, objectClass, maximum)];
    return deliver(out, { minimumId, maximumId, maximum, autoExtend: limit.unlimited, unallocated });
  }

  private find(id: number): Identified | undefined {
    return id === SELF ? this.executive.executing : this.tables.map((table) => table.get(id)).find(Boolean);
  }
}
