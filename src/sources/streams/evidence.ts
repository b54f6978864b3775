/** Guesses from its bytes whether one side of a conversation is driving a printer. */
import { latin1 } from '../../common/format.js';

const [DLE, ESC, FS, GS] = [0x10, 0x1b, 0x1c, 0x1d];
const ANY = [0, 255] as const;

interface Shape {
  parameters: number;
  /** The range of the first parameter. */
  first: readonly [number, number];
  /** Data follows, so the command has to vouch for the stream without help from the next one. */
  bulk: boolean;
}

const SHAPES = new Map<number, Shape>();
function shape(prefix: number, codes: string, parameters: number, first: Shape['first'], bulk = false) {
  for (const code of codes) SHAPES.set((prefix << 8) | code.charCodeAt(0), { parameters, first, bulk });
}
// Only the commands that most jobs use: this is a sieve, and the decoder does the reading.
shape(DLE, '\x04\x05', 1, [1, 4]);
shape(DLE, '\x14', 3, [1, 8]);
shape(ESC, '@2imvSL', 0, ANY);
shape(ESC, '!3Jdt ', 1, ANY);
shape(ESC, 'aEGM-R{V=ur', 1, [0, 50]);
shape(ESC, '$\\', 2, ANY);
shape(ESC, 'c', 2, [48, 53]);
shape(ESC, 'p', 3, [0, 49]);
shape(ESC, '*', 3, [0, 33], true);
shape(FS, '.&', 0, ANY);
shape(FS, 'p', 2, ANY);
shape(GS, '!ah', 1, ANY);
shape(GS, 'BHIVbfrw', 1, [0, 69]);
shape(GS, 'LWP', 2, ANY);
shape(GS, 'k', 1, [0, 79], true);
shape(GS, 'v', 6, [48, 48], true);
shape(GS, '(8', 3, [65, 107], true);

/** `GS v 0` with the size of a receipt. Portable printers get little else, amid commands of their own. */
const RASTER_HEADER: readonly Shape['first'][] = [
  [GS, GS],
  [0x76, 0x76],
  [0x30, 0x30],
  [0, 3],
  [1, 255],
  [0, 0],
];

/** Random bytes give this many commands in a row less than once in a hundred gigabytes. */
const CONVINCING_RUN = 4;
const MOST_EXAMINED = 1 << 20;

const isPlain = (byte: number) => (byte >= 0x20 && byte < 0x7f) || (byte >= 0x09 && byte <= 0x0d);

export class Evidence {
  convincing = false;
  private examined = 0;
  /** Nothing but text and commands since the first byte, after which far less is needed. */
  private clean = true;
  private started = false;
  private run = 0;
  private prefix = 0;
  private command: Shape | undefined;
  private skip = 0;
  private rasterMatched = 0;

  add(bytes: Uint8Array): void {
    const count = Math.min(bytes.length, MOST_EXAMINED - this.examined);
    for (let i = 0; i < count && !this.convincing; i++) this.step(bytes[i] ?? 0);
    this.examined += count;
  }

  /** One command is enough, if the sender stopped after it and sent nothing but text before. */
  endWrite(): void {
    if (this.clean && this.run > 0 && this.skip === 0 && this.prefix === 0) this.convincing = true;
  }

  private step(byte: number): void {
    if (this.command) {
      const { first, parameters, bulk } = this.command;
      this.command = undefined;
      this.skip = parameters - 1;
      if (byte < first[0] || byte > first[1]) this.lose();
      else this.count(bulk);
    } else if (this.skip > 0) this.skip--;
    else if (this.prefix) {
      const command = SHAPES.get((this.prefix << 8) | byte);
      const initialises = this.prefix === ESC && byte === 0x40;
      this.prefix = 0;
      if (!command) this.lose();
      else if (command.parameters === 0) this.count(initialises);
      else this.command = command;
    } else if (byte === ESC || byte === GS || byte === DLE || byte === FS) this.prefix = byte;
    else if (byte === 0 ? this.started : !isPlain(byte) && !(this.clean && byte >= 0x80)) this.lose();
    this.started ||= byte !== 0;
    this.lookForRaster(byte);
  }

  private lookForRaster(byte: number): void {
    const [least, most] = RASTER_HEADER[this.rasterMatched] ?? ANY;
    this.rasterMatched = byte >= least && byte <= most ? this.rasterMatched + 1 : Number(byte === GS);
    if (this.rasterMatched === RASTER_HEADER.length) this.convincing = true;
  }

  private count(telling: boolean): void {
    this.run++;
    this.convincing = this.clean ? telling || this.run > 1 : this.run >= CONVINCING_RUN;
  }

  private lose(): void {
    this.clean = false;
    this.run = this.skip = 0;
  }
}

/* eslint-disable no-control-regex -- these are the first bytes of binary protocols */
const OTHER_PROTOCOLS: [RegExp, string][] = [
  [/^((GET|POST|PUT|HEAD|DELETE|OPTIONS|PATCH) [/*]|HTTP\/\d)/, 'HTTP'],
  [/^[\x16\x17]\x03[\x01-\x04]/, 'TLS'],
  [/^SSH-\d/, 'SSH'],
  [/^USB[CS]/, 'mass storage'],
];
/** ZPL, TSPL, CPCL and PJL: the wrong language, but meant for a printer. */
const OTHER_PRINTER_LANGUAGES = /^\s*(\^XA|SIZE \d|! \d+ \d+ |\x1b%-12345X)/;
/* eslint-enable no-control-regex */

/** What a stream's first write gives away: `printer`, the name of another protocol, or nothing. */
export function signatureOf(firstWrite: Uint8Array): string | undefined {
  const start = latin1(firstWrite.subarray(0, 16));
  if (OTHER_PRINTER_LANGUAGES.test(start)) return 'printer';
  return OTHER_PROTOCOLS.find(([pattern]) => pattern.test(start))?.[1];
}
