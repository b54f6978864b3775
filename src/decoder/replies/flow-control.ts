import { grouped } from '../../common/format.js';
import type { Reporter } from '../reporter.js';
import type { Place } from '../items.js';

/** What may already be on its way, in a UART or a USB adapter, when XOFF arrives. */
const IN_FLIGHT = 256;

/** Counts what the host sends while the printer has asked it to stop. */
export class FlowControl {
  hasBeenStopped = false;
  /** Null while the host may send. */
  private sent: number | null = null;

  constructor(private readonly reporter: Reporter) {}

  get isStopped(): boolean {
    return this.sent !== null;
  }

  set(isStopped: boolean): void {
    this.hasBeenStopped ||= isStopped;
    this.sent = isStopped ? (this.sent ?? 0) : null;
  }

  write(place: Place): void {
    if (this.sent === null) return;
    const room = IN_FLIGHT - this.sent;
    this.sent += place.length;
    if (room < 0 || place.length <= room) return;
    this.reporter.report(place, {
      rule: 'flow-control',
      severity: 'warning',
      message: `The host has sent more than ${grouped(IN_FLIGHT)} bytes since the printer's XOFF. Once its buffer is full the printer drops bytes, which loses text or turns an image into garbage.`,
      hint: 'Turn on XON/XOFF flow control on the host’s port, or set both ends to hardware flow control.',
      subject: 'XOFF',
      at: room,
      length: 1,
    });
  }
}
