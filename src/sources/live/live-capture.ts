// Feeds a tap's events to a sink through the TCP reader, so that they decode as a recording of them would.
import type { CaptureSink, LinkEvent, StreamInfo, StreamSink } from '../../common/traffic.js';
import { TcpTracker } from '../links/net/tcp/tracker.js';
import { Capture } from '../streams/capture.js';
import { type Topology, Segmenter } from './segmenter.js';
import type { WireEvent } from './wire.js';

export interface LiveOptions {
  readonly topology: Topology;
  /** The stream's label for the user. It replaces the address in the packets. */
  readonly label: string;
  /** The host is on a serial port, so its address is made up. */
  readonly isSerial: boolean;
}

const FELL_BEHIND = {
  cause: 'the display fell behind the traffic, which was forwarded all the same',
  hint: 'Use --record, and open the recording to see every byte.',
};
const MAX_FAULTS = 20;

function inSerialTerms(event: LinkEvent): LinkEvent {
  const { type, text } = event;
  if (type === 'connected') return { type, text: 'Line open' };
  return { ...event, text: text.endsWith('reset by the host') ? "The host's port was unplugged" : text };
}

export class LiveCapture {
  private readonly capture: Capture;
  private readonly tracker: TcpTracker;
  private readonly segmenter: Segmenter;
  private streams = 0;
  private faults = 0;

  constructor(
    private readonly sink: CaptureSink,
    private readonly options: LiveOptions,
  ) {
    const renaming = {
      open: (info: StreamInfo) => this.open(info),
      notice: (text: string) => sink.notice(text),
    };
    const capture = (this.capture = new Capture(renaming, {
      wanted: undefined,
      swap: false,
      total: null,
      live: true,
    }));
    capture.isFromTap = true;
    const tracker = (this.tracker = new TcpTracker(capture));
    this.segmenter = new Segmenter(options.topology, (segment, time) => {
      capture.bytesRead += segment.data.length;
      tracker.add({ ...segment, time: capture.clock(Math.floor(time / 1e6), (time % 1e6) * 1000) });
    });
  }

  /** Resolves when the sink can take more. */
  async add(events: readonly WireEvent[]): Promise<void> {
    for (const event of events) this.segmenter.add(event);
    await this.sink.progress?.(this.capture.bytesRead, null);
  }

  end(): void {
    this.tracker.end();
    this.capture.end();
  }

  private open(info: StreamInfo): StreamSink {
    const { label, isSerial } = this.options;
    info.label = info.label.replace(/^TCP \S+/, () => label);
    let stream: StreamSink | undefined = this.sink.open(Object.assign(info, { id: this.streams++ }));
    /** A fault in the decoder must not end the tap, so the traffic goes on to a fresh one. */
    const guarded = (call: (target: StreamSink) => void) => {
      try {
        if (stream) call(stream);
      } catch (error) {
        stream = ++this.faults < MAX_FAULTS ? this.sink.open({ ...info, id: this.streams++ }) : undefined;
        const outcome = stream ? 'Decoding starts again as a new stream' : 'Decoding has stopped';
        this.sink.notice(
          `Internal error in the decoder: ${String(error)}. ${outcome}; the traffic is not affected.`,
        );
      }
    };
    return {
      data: (...write) => guarded((target) => target.data(...write)),
      gap: (direction, { length }, time) =>
        guarded((target) => target.gap(direction, { ...FELL_BEHIND, length }, time)),
      event: (event, time) =>
        guarded((target) => target.event(isSerial ? inSerialTerms(event) : event, time)),
      end: () => guarded((target) => target.end()),
    };
  }
}
