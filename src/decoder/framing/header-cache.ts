// Barcodes, symbols and pictures differ each time, but their headers repeat, so a header is parsed only once.
import type { DataField } from '../../dissectors/spec/fields.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { NO_BYTES } from './frame.js';
import { LONGEST_KEY, ByteTable } from './byte-table.js';
import type { ParsedCommand } from './parsed-command.js';

interface Header {
  /** With no data, so that it keeps none alive. */
  readonly parsed: ParsedCommand;
  readonly length: number;
  readonly field: DataField;
  /** Where the header is in range only under certain settings. */
  readonly settings: Settings | undefined;
}

export class HeaderCache {
  private cache = new ByteTable<Header>();

  /** The command at `start`, if its header is known and its data is all there and sound. */
  read(bytes: Uint8Array, start: number, end: number, settings: Settings): ParsedCommand | undefined {
    const header = this.cache.find(bytes, start, end);
    if (!header || start + header.parsed.length > end || (header.settings ?? settings) !== settings)
      return undefined;
    const { parsed, field } = header;
    const { values, blocks } = parsed.frame;
    const data = bytes.subarray(start + header.length, start + parsed.length);
    if (field.validate?.(data, values, settings)) return undefined;
    return parsed.withData(data, parsed.command.does?.(values, data, blocks));
  }

  /** `decidedBy` is how many of the bytes it took to choose the declaration. */
  add(parsed: ParsedCommand, bytes: Uint8Array, decidedBy: number, settings: Settings): void {
    const { frame, command, support } = parsed;
    const { field, at = Infinity, length = 0 } = frame.spans.at(-1) ?? {};
    if (field?.kind !== 'data' || at > LONGEST_KEY || at < decidedBy || at + length !== frame.length) return;
    if (support !== 'supported' || frame.violations.length > 0) return;
    const numbers = command.fields.filter((each) => each.kind === 'number');
    if (field !== command.fields[numbers.length] || field !== command.fields.at(-1)) return;
    if (this.cache.isFull) this.cache = new ByteTable();
    const bare = parsed.withData(NO_BYTES, undefined);
    if (bare.isUndisputed) bare.diagnoses = [];
    this.cache.add(bytes.subarray(0, at), {
      parsed: bare,
      length: at,
      field,
      settings: numbers.some(({ relations }) => relations) ? settings : undefined,
    });
  }
}
