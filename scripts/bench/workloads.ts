// Made traffic to measure with. It is the same on every run.
import { closeSync, openSync, writeSync } from 'node:fs';
import { seededRandom } from '../../src/testing/encode.js';
import { bytes, fromHex as hex, int, LINK, pcap } from '../../test/support/captures.js';
import { usbDevice, usbmon } from '../../test/support/usb.js';
import { qrCode } from '../samples/receipt.js';

const PCAP_HEADER = 24;
const DISTINCT_JOBS = 3000;
const pick = seededRandom(1);
const DISHES = [
  'Soup of the day',
  'Cr\x8ame caramel',
  'Rye loaf',
  'Flat white',
  'Apple turnover',
  'Mint tea',
];
const price = () => (pick(2000) / 100).toFixed(2);

/** About 900 bytes in about 100 items, with a barcode and a QR code. */
export function textJob(number: number): Buffer {
  const line = () =>
    bytes(
      `${1 + pick(3)} x ${DISHES[pick(DISHES.length)]}`.padEnd(34),
      hex('1b 45 01'),
      price().padStart(8),
      hex('1b 45 00 0a'),
    );
  return bytes(
    hex('1b 40 1b 74 00 1b 61 01 1b 21 30'),
    'EXAMPLE BAKERY\n',
    hex('1b 21 00'),
    `Order ${number}\n`,
    hex('1b 61 00'),
    ...Array.from({ length: 5 + pick(20) }, line),
    hex('1d 21 11'),
    `TOTAL ${price()}\n`,
    hex('1d 21 00 1b 61 01 1d 68 40 1d 77 02 1d 6b 49 0c'),
    `{B${String(number).padStart(10, '0')}`,
    qrCode(`https://example.com/orders/${number}`),
    hex('1b 64 04 1d 56 42 00 1b 70 00 32 fa'),
  );
}

const SYLLABLES =
  'ba bé ca cè cho crê da dô fa flé ga gu la lé ma mû na ni pa pâ ra ro sa so ta tè va ça'.split(' ');
const LINKING_WORDS = ['à la', 'au', 'de', 'et', 'aux', 'du', 'façon'];
const newWord = () => Array.from({ length: 2 + pick(3) }, () => SYLLABLES[pick(SYLLABLES.length)]).join('');

const MENU_WORDS = Array.from({ length: 500 }, newWord);
const menuWord = () => MENU_WORDS[pick(MENU_WORDS.length)];

/** A receipt in Windows-1252. Its dishes are made of random words, so lines seldom repeat. */
function menuJob(number: number, word: () => string): Buffer {
  const line = () => {
    const dish = `${word()} ${LINKING_WORDS[pick(LINKING_WORDS.length)]} ${word()}`;
    const name = `${1 + pick(3)} x ${dish.charAt(0).toUpperCase()}${dish.slice(1)}`;
    // 0x80 is the euro sign. The accented letters have the same codes as in Latin-1.
    return `${name.slice(0, 33).padEnd(34)}${price().padStart(6)} \x80\n`;
  };
  return bytes(
    hex('1b 40 1b 74 10 1b 61 01 1b 45 01'),
    `Café Exemple, table ${number}\n`,
    hex('1b 45 00 1b 61 00'),
    ...Array.from({ length: 5 + pick(20) }, line),
    hex('1b 64 04 1d 56 42 00'),
  );
}

/** One dot in eight is black, at random, so that real-time sequences do turn up. */
const dots = (count: number) => Buffer.alloc(count).map(() => (pick(2) ? pick(256) & pick(256) : 0));

/** A picture of 512 x 240 dots, by each of the three usual commands in turn. */
function imageJob(number: number): Buffer {
  const size = 64 * 240;
  const band = () => bytes(hex('1b 2a 21 00 02'), dots(size / 10), '\n');
  const picture = [
    () => bytes(hex('1d 76 30 00 40 00 f0 00'), dots(size)),
    () =>
      bytes(
        hex('1d 28 4c'),
        int(size + 10, 2),
        hex('30 70 30 01 01 31 00 02 f0 00'),
        dots(size),
        hex('1d 28 4c 02 00 30 32'),
      ),
    () => bytes(hex('1b 33 18'), ...Array.from({ length: 10 }, band), hex('1b 32')),
  ][number % 3];
  return bytes(hex('1b 40'), picture(), `Order ${number}\n`, hex('1d 56 42 00'));
}

const printer = usbDevice();

/** A poll, its reply, and a job in transfers of 512 bytes. */
function usbJob(number: number): Buffer {
  const job = number % 50 === 49 ? imageJob(number) : textJob(number);
  const time = number / 1000;
  const transfers = [...printer.write(time, hex('10 04 01')), ...printer.reply(time, [0x16])];
  for (let at = 0; at < job.length; at += 512)
    transfers.push(...printer.write(time, job.subarray(at, at + 512)));
  return pcap(LINK.usbmon, usbmon(transfers)).subarray(number ? PCAP_HEADER : 0);
}

const repeating = (make: (number: number) => Buffer) => {
  const made: Buffer[] = [];
  return (number: number) => (made[number % DISTINCT_JOBS] ??= make(number));
};

/** `aim` is the most that `check` should take, as a multiple of the floor's time. */
export const WORKLOADS = {
  'text.bin': { job: repeating(textJob), aim: 8 },
  'menu.bin': { job: (number: number) => menuJob(number, menuWord), aim: 12 },
  // The worst case for the cache of words.
  'words.bin': { job: (number: number) => menuJob(number, newWord), aim: undefined },
  'raster.bin': { job: repeating(imageJob), aim: 1.5 },
  'usb.pcap': { job: usbJob, aim: 8 },
};

export function writeWorkload(path: string, job: (number: number) => Buffer, megabytes: number): void {
  const file = openSync(path, 'w');
  for (let size = 0, number = 0; size < megabytes * 1e6; number++) size += writeSync(file, job(number));
  closeSync(file);
}
