/** Bus Hound. Its columns vary, so their places are taken from the rule under their names. */
import { UserError } from '../../../common/errors.js';
import { UsbBus } from '../../links/usb/bus.js';
import type { TextFormat } from '../format.js';
import { type TransferHandler, Transfers } from './transfers.js';
import { WallClock } from './wall-clock.js';

const NAMES = /^\s*Device\s.*\bPhase\s+Data\b/i;
const RULE = /^\s*-{3,}(\s+-{3,}){2,20}$/;
/** The Cmd.Phase.Ofs(rep) column. It looks like a date, and ends with the row's repeat count. */
const PLACE = /\b\d{1,12}\.\d+\.\d+(?:\((\d+)\))?/;
const MAX_REPEATS = 1 << 16;

const SHORTENED = {
  cause: 'Bus Hound keeps only the start of each transfer',
  hint: 'Raise Max Record Length (Max Phase in old versions) in its settings, and capture again.',
};

export const busHound: TextFormat = {
  recognises: (line) => /^\s*Bus Hound \d/i.test(line) || NAMES.test(line),
  open(capture) {
    const bus = new UsbBus(capture, SHORTENED);
    const clock = new WallClock(capture);
    const transfers = new Transfers();
    const columns = new Map<string, [number, number]>();
    let names = '';

    function readRule(rule: string): void {
      columns.clear();
      for (const { index, 0: dashes } of rule.matchAll(/-+/g)) {
        const span: [number, number] = [index, index + dashes.length];
        columns.set(
          names
            .slice(...span)
            .trim()
            .toLowerCase(),
          span,
        );
      }
      if (!columns.has('length')) {
        capture.notice(
          'This log has no Length column, so transfers that Bus Hound cut short cannot be told from whole ones.',
        );
      }
    }

    function deliveryOf(phase: string, address: string, tail: string): TransferHandler | undefined {
      // A device above the USB stack, such as a COM port, has no endpoint number.
      const [id = 0, pipe = 1] = address.split('.').map((part) => parseInt(part, 10) || 0);
      const device = bus.device(0, id, `Bus Hound device ${id}`);
      const time = clock.at(tail.replace(PLACE, ''));
      const comesIn = phase === 'IN' || phase === 'DI';
      if (phase === 'CTL') return (setup) => device.control.submitted('', setup, Buffer.alloc(0), time);
      if (!comesIn && phase !== 'OUT' && phase !== 'DO') return undefined;
      if (pipe === 0 && device.control.awaitsData) return (data) => device.control.completed('', data, time);
      const repeats = Math.min(Number(PLACE.exec(tail)?.[1] ?? 1), MAX_REPEATS);
      return (data, length, why) => {
        for (let i = 0; i < repeats; i++)
          device.bulk((pipe & 0x0f) | (comesIn ? 0x80 : 0), data, length, time, why);
      };
    }

    return {
      line(text, number) {
        const cell = (name: string) => text.slice(...(columns.get(name) ?? [0, 0])).trim();
        if (NAMES.test(text)) names = text;
        else if (RULE.test(text)) readRule(text);
        else if (columns.size > 0) {
          const phase = cell('phase').toUpperCase();
          if (phase !== '') {
            transfers.end();
            const description = columns.get('description') ?? columns.get('data');
            const deliver = deliveryOf(phase, cell('device'), `${text.slice(description?.[1])} `);
            const length = /^\d+$/.test(cell('length')) ? Number(cell('length')) : undefined;
            if (deliver) transfers.begin(deliver, length, SHORTENED);
          }
          transfers.row(cell('data'), number);
        }
      },
      end() {
        if (columns.size === 0)
          throw new UserError('this Bus Hound log has no table. Save it again as text, with its headings.');
        transfers.end();
        bus.end();
      },
    };
  },
};
