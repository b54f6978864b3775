import type { StreamSink } from './traffic.js';

/** A sink that passes a stream's traffic on to each of `sinks`. */
export const tee = (...sinks: StreamSink[]): StreamSink => ({
  data: (direction, bytes, time, wholeWrite) =>
    sinks.forEach((sink) => sink.data(direction, bytes, time, wholeWrite)),
  gap: (direction, gap, time) => sinks.forEach((sink) => sink.gap(direction, gap, time)),
  event: (event, time) => sinks.forEach((sink) => sink.event(event, time)),
  end: () => sinks.forEach((sink) => sink.end()),
});
