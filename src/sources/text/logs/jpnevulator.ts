/**
 * `jpnevulator --read`. Its rows are reads from the wire, so they do not show where the sender's writes
 * end.
 */
import type { Direction, Time } from '../../../common/traffic.js';
import type { TextFormat } from '../format.js';
import { rowBytes } from '../hex-row.js';
import { Senders } from './ports.js';
import { looksLikeRow, UNKNOWN_LENGTH, unreadable } from './transfers.js';
import { WallClock } from './wall-clock.js';

const HEADING = /^\s*(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{6}):(?: (\S+))?$/;
/** What `--byte-count` puts before a row. */
const COUNT = /^[\da-f]{8}\t/i;

export const jpnevulator: TextFormat = {
  recognises: (line) => HEADING.test(line) || /^\/dev\/(tty\w+|pts\/\d+)$/.test(line),
  open(capture) {
    const senders = new Senders(capture, 'jpnevulator log');
    const clock = new WallClock(capture);
    let sender = '';
    let direction: Direction | undefined;
    let time: Time = null;

    return {
      line(text, number) {
        const row = text.replace(COUNT, '');
        const heading = HEADING.exec(text);
        if (heading) time = clock.at(heading[1] ?? '');
        // Without --timing-print, the name stands alone.
        if (heading ?? (time === null && /^[\w/.-]{3,}$/.test(text))) {
          sender = heading ? (heading[2] ?? sender) : text;
          direction = undefined;
        } else if (looksLikeRow(row) || time !== null) {
          direction ??= senders.directionOf(sender, number);
          const bytes = rowBytes(row.trimStart().split('\t')[0]?.trimEnd() ?? '');
          if (bytes) senders.channel.data(direction, bytes, time, false);
          else senders.channel.lost(direction, UNKNOWN_LENGTH, unreadable(number), time);
        }
      },
    };
  },
};
