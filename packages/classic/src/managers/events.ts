import { type Routine, Status } from "@rtems/score";
import { type Executive, type Thread, ThreadQueue } from "@rtems/score/internal";
import { Option } from "../constants.ts";
import { deliver, type Out } from "./manager.ts";

interface Request {
  readonly wanted: number;
  readonly options: number;
  received: number;
}

interface Mailbox {
  pending: number;
  readonly receiver: ThreadQueue<Request>;
}

const PENDING_EVENTS = 0;

/** Takes the wanted events if enough of them are pending. */
function seize(mailbox: Mailbox, request: Request): boolean {
  const present = (mailbox.pending & request.wanted) >>> 0;
  if (present === 0 || (present !== request.wanted && (request.options & Option.eventAny) === 0))
    return false;
  mailbox.pending &= ~present;
  request.received = present;
  return true;
}

/** One set of 32 events for each task. The application's events and the system's are two of these. */
export class Events {
  private readonly mailboxes = new WeakMap<Thread, Mailbox>();

  constructor(private readonly executive: Executive) {}

  send(task: Thread | undefined, events: number): Status {
    if (task === undefined) return Status.INVALID_ID;
    const mailbox = this.mailboxOf(task);
    const { receiver } = mailbox;
    mailbox.pending |= events;
    if (receiver.length > 0 && seize(mailbox, receiver.requestOf(task)))
      receiver.wakeFirst(Status.SUCCESSFUL);
    return Status.SUCCESSFUL;
  }

  *receive(wanted: number, options: number, ticks: number, out: Out<number>): Routine<Status> {
    if (out === undefined) return Status.INVALID_ADDRESS;
    const mailbox = this.mailboxOf(this.executive.executing);
    if (wanted === PENDING_EVENTS) return deliver(out, mailbox.pending >>> 0);
    const request = { wanted, options, received: 0 };
    if (seize(mailbox, request)) return deliver(out, request.received);
    if (options & Option.noWait) {
      out((mailbox.pending & wanted) >>> 0);
      return Status.UNSATISFIED;
    }
    const status = yield* mailbox.receiver.wait(request, ticks);
    return status === Status.SUCCESSFUL ? deliver(out, request.received) : status;
  }

  /** A task that starts or restarts has no events pending. */
  clear(task: Thread): void {
    this.mailboxes.delete(task);
  }

  private mailboxOf(task: Thread): Mailbox {
    let mailbox = this.mailboxes.get(task);
    if (mailbox === undefined) {
      mailbox = {
        pending: 0,
        receiver: new ThreadQueue(this.executive, { order: "fifo", describe: () => "an event" }),
      };
      this.mailboxes.set(task, mailbox);
    }
    return mailbox;
  }
}
