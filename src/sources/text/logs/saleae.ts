/** The serial analyzer of Saleae Logic, exported as CSV by version 1 or 2. Each row is one byte. */
import { UserError } from '../../../common/errors.js';
import { unescape } from '../escapes.js';
import type { TextFormat } from '../format.js';
import { Senders } from './ports.js';
import { unreadable } from './transfers.js';

/** The columns of version 1 and of version 2. */
const HEADERS = [
  ['time [s]', 'value'],
  ['type', 'start time', 'data'],
];
const MAX_REPORTED_ERRORS = 20;
const MAX_UNDECIDED = 4096;

function headerOf(text: string) {
  if (!/time/i.test(text)) return undefined;
  const separator = /[,;\t]/.exec(text)?.[0] ?? ',';
  const columns = text.split(separator, 20).map((name) => name.replace(/["_]/g, ' ').trim().toLowerCase());
  const fits = HEADERS.some((names) => names.every((name) => columns.includes(name)));
  return fits ? { separator, columns, quoted: text.includes('"') || columns.includes('type') } : undefined;
}

/** Undefined when a quoted cell runs on to the next line. */
function cellsOf(row: string, separator: string, quoted: boolean): string[] | undefined {
  if (!quoted) return row.split(separator);
  const cell = new RegExp(` *"((?:[^"]|""){0,200}|")"(?=${separator}|$)|([^${separator}]*)`, 'y');
  const cells = [];
  for (let at = 0; at <= row.length; at = cell.lastIndex + 1) {
    cell.lastIndex = at;
    const [, inside, bare = ''] = cell.exec(row) ?? [];
    if (bare === '"') return undefined;
    cells.push(inside?.replaceAll('""', '"') ?? bare);
  }
  return cells;
}

/**
 * Reads a value in any of Logic's radixes. A lone digit is read as a character, though it may be a number.
 */
function byteOf(value: string): number | undefined {
  const number = /\(0x([\da-f]{2})\)$|^0x0*([\da-f]{1,2})$/i.exec(value);
  if (number) return parseInt(number[1] ?? number[2] ?? '', 16);
  if (/^0b[01 ]+$/.test(value)) return parseInt(value.slice(2).replaceAll(' ', ''), 2);
  if (/^('\d+'|\d\d+)$/.test(value)) return Number(value.replaceAll("'", ''));
  if (value === 'COMMA') return 0x2c;
  if (value === '\r\n') return 0x0a;
  if (/^\\(x[\da-f]{2}|[0abtnvfre\\])$/i.test(value)) return unescape(value)[0];
  const character = /^'(.)'$|^(.)$/s.exec(value);
  return (character?.[1] ?? character?.[2])?.charCodeAt(0);
}

export const saleae: TextFormat = {
  recognises: (line) => headerOf(line) !== undefined,
  open(capture) {
    const senders = new Senders(capture, 'Saleae export');
    let columns: string[] | undefined;
    let separator = ',';
    let quoted = false;
    let unfinished = '';
    let errors = 0;
    /** Whether a lone digit is a number or a character. Rows wait until another value shows which. */
    let decimal: boolean | undefined;
    const undecided: { cells: string[]; number: number }[] = [];

    function cell(cells: string[], ...names: string[]): string {
      const text = cells[columns?.findIndex((name) => names.includes(name)) ?? -1] ?? '';
      // White space on its own is a byte's value.
      return text.trim() || text;
    }

    function deliver({ cells, number }: (typeof undecided)[number]): void {
      const value = cell(cells, 'value', 'data');
      const seconds = parseFloat(cell(cells, 'time [s]', 'start time').replace(',', '.'));
      const time = Number.isFinite(seconds) ? capture.clock(0, Math.round(seconds * 1e9)) : null;
      const direction = senders.directionOf(cell(cells, 'name'), number);
      const byte = decimal && /^\d$/.test(value) ? Number(value) : byteOf(value);
      if (byte === undefined || byte > 0xff) senders.channel.lost(direction, 1, unreadable(number), time);
      else senders.channel.data(direction, Uint8Array.of(byte), time, false);

      const fault =
        cell(cells, 'error').trim() ||
        ['framing', 'parity'].find((kind) => cell(cells, `${kind} error`).trim());
      if (fault && errors++ < MAX_REPORTED_ERRORS) {
        const kind = /parity/i.test(fault) ? 'parity' : 'framing';
        senders.channel.event(
          { type: 'info', text: `The analyzer saw a ${kind} error: check its line settings` },
          time,
        );
      }
    }

    return {
      line(text, number, ending) {
        const header = headerOf(text);
        if (header) {
          ({ separator, columns, quoted } = header);
          return;
        }
        const row = unfinished + text;
        const cells = cellsOf(row, separator, quoted);
        unfinished = cells || unfinished ? '' : row + ending;
        if (!columns || !cells?.some((each) => each !== '')) return;
        if (columns.includes('type') && cell(cells, 'type').toLowerCase() !== 'data') return;
        const value = cell(cells, 'value', 'data');
        if (!/^\d$/.test(value)) decimal ??= /^\d+$/.test(value);
        undecided.push({ cells, number });
        if (decimal !== undefined || undecided.length > MAX_UNDECIDED) undecided.splice(0).forEach(deliver);
      },
      end() {
        if (!columns)
          throw new UserError('this is not a Saleae export: it has no header row. Export it again as CSV.');
        undecided.forEach(deliver);
        if (errors > 0)
          capture.notice(
            `${errors} of the bytes have a framing or parity error. Check the analyzer's line settings.`,
          );
      },
    };
  },
};
