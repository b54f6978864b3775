// Sends the forwarder's events to the display as fast as the display takes them. It never delays forwarding.
import { plural } from '../../common/format.js';
import { ViewQueue } from '../../sources/live/view-queue.js';
import type { WireEvent } from '../../sources/live/wire.js';
import type { ForwarderState, ForwarderMessage } from './messages.js';

/** Events are batched for this long, so that drawing them does not take the CPU during a round trip. */
const BATCH_MS = 10;
const MAX_NOTICES = 100;

export class DisplayFeed {
  /** False once nothing shows the events. */
  isShown = true;
  private queue = new ViewQueue();
  private notices: string[] = [];
  private droppedNotices = 0;
  private hasUpdate = false;
  private mayTakeEvents = false;
  private isSending = false;
  private timer: NodeJS.Timeout | undefined;
  private onFinished: (() => void) | undefined;

  /** `send` calls back once the message has left this process. */
  constructor(
    private readonly send: (message: ForwarderMessage, sent: () => void) => void,
    private readonly state: () => ForwarderState,
  ) {}

  readonly event = (event: WireEvent): void => {
    if (!this.isShown) return;
    const { queue } = this;
    const wasOverflowing = queue.isOverflowing;
    queue.add(event);
    if (queue.isOverflowing && !wasOverflowing)
      this.notice(
        'The display has fallen behind and will skip some traffic. Forwarding and recording go on in full.',
      );
    this.hasUpdate ||= event.type !== 'data';
    this.schedule();
  };

  readonly notice = (text: string): void => {
    if (this.notices.length < MAX_NOTICES) this.notices.push(text);
    else this.droppedNotices++;
    this.changed();
  };

  readonly changed = (): void => {
    this.hasUpdate = true;
    this.schedule();
  };

  /** The display can take one more batch. */
  more(): void {
    this.mayTakeEvents = true;
    if (this.queue.hasBatch || this.onFinished) this.sendUpdate();
    else this.schedule();
  }

  /** Sends the events that wait as a gap, which is small enough for a display that is stuck. */
  skip(): void {
    this.queue.skip();
    this.more();
  }

  /** Drops the events that wait, and all later ones. Notices are still sent. */
  detach(): void {
    this.isShown = false;
    this.queue = new ViewQueue();
    this.changed();
  }

  /** Resolves when the display has been sent everything. */
  finish(): Promise<void> {
    return new Promise((resolve) => {
      this.onFinished = resolve;
      this.changed();
    });
  }

  private schedule(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.sendUpdate();
    }, BATCH_MS);
  }

  private get isDue(): boolean {
    return this.hasUpdate || (this.mayTakeEvents && !this.queue.isEmpty);
  }

  private sendUpdate(): void {
    if (this.isSending || !this.isDue) return;
    const events = this.mayTakeEvents ? this.queue.take() : [];
    const { notices, droppedNotices, onFinished } = this;
    if (droppedNotices > 0)
      notices.push(`${plural(droppedNotices, 'more message')} came too fast to be shown.`);
    const isLast = onFinished !== undefined && this.queue.isEmpty;
    this.mayTakeEvents &&= events.length === 0;
    [this.notices, this.droppedNotices, this.hasUpdate, this.isSending] = [[], 0, false, true];
    this.send({ type: 'update', state: this.state(), notices, events }, () => {
      this.isSending = false;
      if (isLast) onFinished();
      else if (this.isDue) this.schedule();
    });
  }
}
