// A printer that prints nothing, and answers as its profile declares.
import type { Profile } from '../dissectors/spec/profile.js';
import type { Condition } from './conditions.js';
import { type SharedConditions, HostSession } from './host-session.js';

const STATUS_REQUEST = Uint8Array.of(0x10, 0x04, 0x01);

export interface EmulatorLink {
  /** Replies are sent before this returns. `time` is in seconds. */
  receive(bytes: Uint8Array, time: number): void;
  /** To be called each second for a host on a serial port. */
  tick(): void;
  close(): void;
}

export class Emulator implements SharedConditions {
  readonly conditions: Set<Condition>;
  private readonly open = new Set<HostSession>();
  /** A printer knows nothing of connections: the next one goes on where the last left off. */
  private spare: HostSession | undefined;

  /** `onChange` hears of every change of conditions, including those that a host's command makes. */
  constructor(
    private readonly profile: Profile,
    conditions: Iterable<Condition> = [],
    private readonly onChange?: () => void,
  ) {
    this.conditions = new Set(conditions);
    // One trial request builds the profile's tables, so that the first host does not wait for them.
    new HostSession(profile, this).receive(STATUS_REQUEST, 0);
  }

  set(condition: Condition, isOn: boolean): void {
    if (isOn) this.conditions.add(condition);
    else this.conditions.delete(condition);
    for (const session of [...this.open, this.spare]) session?.update();
    this.onChange?.();
  }

  toggle(condition: Condition): void {
    this.set(condition, !this.conditions.has(condition));
  }

  /** Hosts that overlap are each read on their own, and share the conditions. */
  connect(send: (bytes: Uint8Array) => void): EmulatorLink {
    const session = this.spare ?? new HostSession(this.profile, this);
    this.spare = undefined;
    this.open.add(session);
    session.attach(send);
    let isOpen = true;
    return {
      receive: (bytes, time) => session.receive(bytes, time),
      tick: () => session.repeatStatus(),
      close: () => {
        if (!isOpen) return;
        isOpen = false;
        this.open.delete(session);
        session.detach();
        this.spare = session;
      },
    };
  }
}
