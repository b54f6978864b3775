import { grouped } from '../../common/format.js';
import type { Direction } from '../../common/traffic.js';
import type { Channel } from '../streams/channel.js';
import type { CellFormat } from './dump-cells.js';
import { lineError } from './format.js';

interface DumpRow {
  offset: string;
  bytes: Buffer;
  line: number;
  /** A `*` follows it, for more rows of the same bytes. */
  repeats: boolean;
  delivered?: boolean;
}

/** A `*` row may stand for at most this many bytes, so that a tiny input cannot expand without limit. */
const MAX_REPEATED = 16 << 20;
const MAX_WAITING = 64;
const OD_ROW = 16;
const DIGITS: Record<number, RegExp> = { 8: /^[0-7]+$/, 10: /^\d+$/, 16: /^/ };

const distance = (row: DumpRow, next: DumpRow, radix: number) =>
  parseInt(next.offset, radix) - parseInt(row.offset, radix);

/** The rows of one direction of a dump. Only the next offset shows how much a row stands for. */
export class DumpRows {
  private readonly waiting: DumpRow[] = [];
  /** The possible radixes of the offsets, the likeliest first. The steps between rows narrow it down. */
  private radixes: number[] | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly direction: Direction,
    private readonly cellFormat: CellFormat,
  ) {}

  add(offset: string, bytes: Buffer, line: number): void {
    const row = { offset, bytes, line, repeats: false };
    const previous = this.waiting.at(-1);
    let radixes = this.radixes ?? (offset.length === 7 ? [8, 16, 10] : [16, 10]);
    if (previous && radixes.length > 1) {
      const fitting = radixes.filter(
        (radix) => DIGITS[radix]?.test(offset) && this.fits(previous, row, radix),
      );
      if (fitting.length > 0) radixes = fitting;
    }
    this.radixes = radixes;
    this.waiting.push(row);
    if (radixes.length === 1 || this.waiting.length > MAX_WAITING) this.release();
  }

  repeat(): void {
    const last = this.waiting.at(-1);
    if (last) last.repeats = true;
  }

  /** Delivers every row now, because a row of the other direction comes next. */
  flush(): void {
    this.release();
    const last = this.waiting[0];
    if (!last || last.delivered) return;
    last.delivered = true;
    this.channel.data(this.direction, last.bytes, null, false);
  }

  end(): void {
    this.flush();
    if (!this.waiting[0]?.repeats) return;
    const hint = 'Paste its last line too, or dump with -v.';
    this.channel.gap(this.direction, { length: null, cause: 'the dump ends at a * row', hint }, null);
  }

  /** The bytes of a row, given the distance to the next. */
  private bytesOf({ bytes }: DumpRow, step: number): Buffer {
    if (this.cellFormat.showsCharacters && step > bytes.length && bytes.length < OD_ROW) {
      return Buffer.concat([bytes, Buffer.alloc(Math.min(step, OD_ROW) - bytes.length, ' ')]);
    }
    return this.cellFormat.padsLastWord && step < bytes.length && step > bytes.length - 4
      ? bytes.subarray(0, step)
      : bytes;
  }

  private fits(row: DumpRow, next: DumpRow, radix: number): boolean {
    const step = distance(row, next, radix);
    const { length } =
      next.bytes.length > 0 && this.cellFormat.padsLastWord ? row.bytes : this.bytesOf(row, step);
    return row.repeats ? step > length && step % length === 0 : step === length;
  }

  private release(): void {
    const rows = this.waiting.splice(0, this.waiting.length - 1);
    rows.forEach((row, index) => this.deliver(row, rows[index + 1] ?? this.waiting[0] ?? row));
  }

  private deliver(row: DumpRow, next: DumpRow): void {
    const { channel, direction } = this;
    const step = distance(
      row,
      next,
      /[a-f]/i.test(row.offset + next.offset) ? 16 : (this.radixes?.[0] ?? 16),
    );
    const bytes = this.bytesOf(row, step);
    const missing = step - bytes.length;
    if (!row.delivered) channel.data(direction, bytes, null, false);
    // An offset of zero starts another dump.
    if (/^0+$/.test(next.offset) && !row.repeats) return;
    if (missing < 0) {
      throw lineError(
        next.line,
        1,
        'this offset is inside the row before it. Look for an extra byte or a repeated row.',
      );
    }
    if (row.repeats) {
      if (missing > MAX_REPEATED || missing % bytes.length !== 0) {
        throw lineError(
          next.line,
          1,
          'the * above does not stand for whole rows within 16 MiB. Dump again with -v.',
        );
      }
      const block = Buffer.alloc(Math.min(missing, bytes.length * 4096), bytes);
      for (let left = missing; left > 0; left -= block.length)
        channel.data(direction, block.subarray(0, left), null, false);
    } else if (missing > 0) {
      const cause = `the dump skips ${grouped(missing)} bytes before line ${next.line}`;
      channel.gap(direction, { length: missing, cause, hint: 'Paste every row of the dump.' }, null);
    }
  }
}
