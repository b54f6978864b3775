// When a printer's receive buffer overflows, and how slowly the same bytes must come for it not to.

/** Having read the bytes before `offset`, the printer reads no more for `seconds`. */
export interface Step {
  readonly offset: number;
  readonly seconds: number;
}

/** The bytes from `offset` up to the next write. */
export interface Write {
  readonly offset: number;
  readonly time: number;
}

/** Bytes that are sent while the printer is still busy with those before them. */
export interface Burst {
  readonly from: number;
  readonly end: number;
  readonly steps: readonly Step[];
  readonly buffer: number;
}

/** When the byte at an offset reaches the printer. */
export type Arrival = (offset: number) => number;

/** Less than any capture's clock can tell. */
const TOLERANCE = 1e-6;
const LONGEST_PAUSE_MS = 1 << 14;
const BAUD_RATES = [115200, 57600, 38400, 19200, 9600, 4800, 2400, 1200];

/** The offset of the first byte that finds the buffer full. */
export function firstLoss({ end, steps, buffer }: Burst, arrival: Arrival): number | undefined {
  let busyUntil = -Infinity;
  for (const { offset, seconds } of steps) {
    if (offset + buffer >= end) break;
    busyUntil = Math.max(busyUntil, arrival(offset - 1)) + seconds;
    if (arrival(offset + buffer) < busyUntil - TOLERANCE) return offset + buffer;
  }
  return undefined;
}

/** The index of the write that holds the offset. */
export function writeAt(writes: readonly Write[], offset: number): number {
  let [low, high] = [0, writes.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((writes[middle]?.offset ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** On a line of known speed, each write goes out as soon as the one before it has. */
export function arrivalOnLine(writes: readonly Write[], byteTime: number): Arrival {
  let last: Write | undefined;
  const starts = writes.map(({ offset, time }) => {
    const freeAt = last ? last.time + (offset - last.offset) * byteTime : time;
    return (last = { offset, time: Math.max(time, freeAt) });
  });
  return (offset) => {
    const start = starts[writeAt(starts, offset)];
    return start ? start.time + (offset + 1 - start.offset) * byteTime : Infinity;
  };
}

/** On any other, each write may have taken until the next, or for the last one until `after`. */
export const arrivalBetweenWrites =
  (writes: readonly Write[], after: Write): Arrival =>
  (offset) => {
    const index = writeAt(writes, offset);
    const [write = after, next = after] = [writes[index], writes[index + 1]];
    return (
      write.time +
      ((next.time - write.time) * Math.max(1, offset + 1 - write.offset)) / (next.offset - write.offset)
    );
  };

/** The highest usual rate at which the burst loses nothing, even if it is sent without a pause. */
export const safeBaudRate = (burst: Burst, bitsPerByte: number): number | undefined =>
  BAUD_RATES.find((rate) => firstLoss(burst, (offset) => (offset * bitsPerByte) / rate) === undefined);

/** The fewest milliseconds from one piece of this size to the next at which it loses nothing, on any line. */
export function safeInterval(burst: Burst, piece: number): number | undefined {
  const isSafe = (ms: number) =>
    firstLoss(burst, (offset) => (Math.floor((offset - burst.from) / piece) * ms) / 1000) === undefined;
  let [low, high] = [1, LONGEST_PAUSE_MS];
  if (!isSafe(high)) return undefined;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isSafe(middle)) high = middle;
    else low = middle + 1;
  }
  return high;
}
