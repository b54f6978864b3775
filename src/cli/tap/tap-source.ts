// The display's side of a tap: it starts the forwarder's process, and feeds its events to a sink.
import { type ChildProcess, fork } from 'node:child_process';
import { UserError } from '../../common/errors.js';
import type { CaptureSink } from '../../common/traffic.js';
import { CONDITIONS } from '../../emulator/conditions.js';
import { LiveCapture } from '../../sources/live/live-capture.js';
import type { WireEvent } from '../../sources/live/wire.js';
import type { Toggle, UiSource } from '../../tui/source.js';
import type { ForwarderState, DisplayMessage, TapInfo, ForwarderMessage } from './messages.js';
import type { TapConfig } from './config.js';

/** The build puts this entry point beside the bundle that holds this module. */
const FORWARDER_PROCESS = new URL('tap-forwarder.js', import.meta.url);

export class TapSource implements UiSource {
  readonly name = 'tap';
  readonly isLive = true;
  readonly toggles: readonly Toggle[];
  /** Rejects if the tap cannot start. */
  readonly ready: Promise<TapInfo>;
  private readonly closed: Promise<void>;
  private readonly child: ChildProcess;
  private summary = '';
  private forwarderState: ForwarderState = { text: '', conditions: [] };
  private readonly batches: (readonly WireEvent[])[] = [];
  private readonly pendingNotices: string[] = [];
  private sink: CaptureSink | undefined;
  private wake: (() => void) | undefined;
  private isComplete = false;
  private isGone = false;

  constructor(config: TapConfig) {
    const child = (this.child = fork(FORWARDER_PROCESS, {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      execArgv: [],
      // It gets its own process group, so that Ctrl-Z suspends the display and not the forwarding.
      detached: process.platform !== 'win32',
    }));
    this.closed = new Promise((resolve) => child.once('close', () => resolve()));
    this.ready = new Promise((resolve, reject) => {
      child.on('error', (error) => reject(new UserError(`cannot start the tap: ${error.message}.`)));
      child.on('message', (message: ForwarderMessage) => {
        if (message.type === 'update') this.onUpdate(message);
        else if (message.type === 'failed') reject(new UserError(message.message));
        else {
          this.summary = message.summary;
          resolve(message);
        }
      });
      void this.closed.then(() => {
        reject(new UserError('the tap was stopped before it was ready.'));
        this.isGone = true;
        this.wake?.();
      });
    });
    this.toggles = (config.printer.type === 'emulator' ? CONDITIONS : []).map(({ name, key, label }) => {
      const isOn = () => this.forwarderState.conditions.includes(name);
      return { key, label, isOn, toggle: () => this.send({ type: 'toggle', condition: name }) };
    });
    this.send({ type: 'start', config });
  }

  state(): string {
    return [this.isGone ? 'stopped' : this.forwarderState.text, this.summary].filter(Boolean).join('; ');
  }

  /** Ends the tap. `read` resolves once the queued traffic is decoded, or with `skipQueued` skipped. */
  stop(skipQueued = false): void {
    this.send({ type: 'stop', skipQueued });
  }

  /** Resolves when the forwarder's process has closed any recording and exited. */
  async close(): Promise<void> {
    this.send({ type: 'quit' });
    await this.closed;
  }

  notice(text: string): void {
    if (this.sink) this.sink.notice(text);
    else this.pendingNotices.push(text);
  }

  async read(sink: CaptureSink, signal?: AbortSignal): Promise<void> {
    signal?.addEventListener('abort', () => this.stop(true));
    if (signal?.aborted) this.stop(true);
    const ready = await this.ready;
    const capture = new LiveCapture(sink, ready);
    this.sink = sink;
    for (const text of [...ready.advice, ...this.pendingNotices.splice(0)]) sink.notice(text);
    this.send({ type: 'more' });
    for (let batch; (batch = this.batches.shift()) ?? !this.isGone;) {
      if (batch) {
        await capture.add(batch);
        this.send({ type: 'more' });
      } else await new Promise<void>((resolve) => (this.wake = resolve));
    }
    capture.end();
    if (!this.isComplete)
      throw new UserError("the tap's process was killed, so nothing is forwarded. Start it again.");
  }

  private onUpdate({ state, notices, events, isLast }: Extract<ForwarderMessage, { type: 'update' }>): void {
    this.forwarderState = state;
    this.isComplete = isLast;
    for (const text of notices) this.notice(text);
    if (events.length > 0) this.batches.push(events);
    this.wake?.();
  }

  private send(message: DisplayMessage): void {
    // Sending fails only when the process has exited, and `closed` reports that.
    if (this.child.connected) this.child.send(message, () => undefined);
  }
}
