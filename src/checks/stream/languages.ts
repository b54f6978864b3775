// How other printer languages, documents and protocols open.
/* eslint-disable no-control-regex -- these are patterns for control codes */
import { starGraphic, starLine, starPrnt } from '../../dissectors/vendors/star/index.js';

export interface Language {
  /** To follow "This is". */
  readonly name: string;
  /** What an item must start with for the pattern to be worth trying: at least two bytes of each opening. */
  readonly openings: readonly string[];
  /** Matches from the item on. It asks for enough that no receipt would say the same. */
  readonly pattern: RegExp;
  /** For a language with a `profile`: what is enough if that profile reads the whole job well, and the printer does not. */
  readonly weakPattern?: RegExp;
  /** What must also stand near the start. */
  readonly needs?: RegExp;
  readonly fix: string;
  /** It is mostly control codes and binary data, rather than text. */
  readonly isBinary?: boolean;
  /** It is only a question, which some clients ask to learn what printer is there. */
  readonly isProbe?: boolean;
  /** The name of the profile that decodes it. */
  readonly profile?: string;
  /** For a probe or an extension of ESC/POS: a printer reads it if it has this command. */
  readonly mnemonic?: string;
}

const LABELS =
  'Send the job to the label printer, or set the software to ESC/POS. A printer that has both languages must be switched to its label mode.';
const DRIVER =
  'The print queue has a driver for an office printer. Install the receipt printer’s driver, or print through a raw queue.';
const FILE =
  'A receipt printer cannot read files. Print it through the printer’s driver, or convert it to a raster image (GS v 0).';
const OWN_PROTOCOL =
  'Set the software to ESC/POS. If the printer does speak this protocol, nothing is wrong, but it cannot be decoded here.';

const TSPL_LINE = String.raw`(?:SIZE [\d.]+ ?(?:mm|dots?)? ?, ?[\d.]+[ a-z]*|(?:GAP|BLINE) [\d.]+[^\r\n]{0,20}|CLS|DIRECTION [01][^\r\n]{0,4}|(?:DENSITY|SPEED|OFFSET|SHIFT) [\d.]+(?: ?mm)?|REFERENCE \d+, ?\d+|SET [A-Z_]+ (?:ON|OFF|\d+)|CODEPAGE [\w-]+|(?:TEXT|BARCODE|QRCODE|BITMAP|BOX|BAR) \d+, ?\d+,[^\r\n]*|PRINT \d+(?:, ?\d+)?)`;

const PCL_COMMAND = String.raw`\x1b(?:&[alku]|\*[tp]|\(s)[+-]?[\d.]+(?:[a-z][\d.]+)*[A-Z]`;
const GRAPHIC_PAGE_COMMAND = String.raw`(?:\x1b(?:\*t(?:5[01]|10[0-2]|20[0-4])R|\*o[0-2]Q|&k[0-8]W|&l\d+[PRT]|\*p[+-]?\d+[XY]|\*b[02]M))`;

/** Graphic Mode is a part of Line Mode, and StarPRNT has most of Line Mode. Of those that read a job alike, the first wins. */
const STAR_LANGUAGES = [starGraphic, starLine, starPrnt].map(({ name, languages = [name] }): Language => ({
  name: languages[0],
  profile: name,
  openings: ['\x18', ...Array.from('\x06\x07\x1c\x1d\x1e#*0FXbik', (second) => `\x1b${second}`)],
  // This one has nothing that a Star also takes while it is switched to ESC/POS.
  pattern:
    /^\x1b(?:\x1d(?:a[\0-\x020-2]|[AR][^][\0-\x03]|[SX]\x01|P[0-8]|\(L|\)U)|\x1e[adrAER][\0-\x130-6]|\*r[RA]|\x06\x01|#\*\n\0|b[\0-\x0d0-9A-D][\x01-\x041-4][\x01-\x091-9][^][ -~]+\x1e)/,
  weakPattern:
    /^(?:\x18[^]{0,32}?\x1b[\x07\x1d\x1ebXd]|\x1b(?:[\x1d\x1eF]|\x07[^]{2}[\x07\x1b\x1c]|\x1c[pq]|(?:0\x1b)?[Xk][^][\0-\x03]|i[\0-\x05]{2}))/,
  needs: name === starGraphic.name ? /\x1b\*r[Aa]/ : undefined,
  fix: 'If the printer is a Star, the job may be right as it is. Otherwise set the software to Epson or ESC/POS.',
  isBinary: true,
}));

export const LANGUAGES: readonly Language[] = [
  {
    name: 'TSPL, the language of TSC label printers',
    openings: [
      'SIZE ',
      'GAP ',
      'CLS',
      'DIRECTION ',
      'DENSITY ',
      'SPEED ',
      'SET ',
      'CODEPAGE ',
      'REFERENCE ',
      'TEXT ',
    ],
    // A size with units, or lines of TSPL that include one which only TSPL has.
    pattern: new RegExp(
      String.raw`^(?:SIZE [\d.]+ ?mm ?, ?[\d.]+ ?mm *$|SIZE [\d.]+,[\d.]+\s+(?:${TSPL_LINE}\s+)*PRINT \d+(?:, ?\d+)?$|(?=[^]*?^(?:CLS\s|GAP [\d.]+ ?(?:mm)? ?,|(?:TEXT|BARCODE|BITMAP) \d+, ?\d+,))${TSPL_LINE}[\r\n]+${TSPL_LINE}(?:[\r\n]|$))`,
      'my',
    ),
    fix: LABELS,
  },
  {
    name: 'ZPL, the language of Zebra label printers',
    openings: ['^X', '^x', '~', 'CT~~', '\x10CT~~', '${'],
    pattern:
      /^(?:\x10?CT~~CD,|(?:\$\{\s*|~[A-Z]{2}[^^]{0,40})?\^XA\s*[\^~][A-Z]|~DG[A-Z]?:?[\w.]+,\d+,\d+,|~H[SI]\s*$)/i,
    fix: LABELS,
  },
  {
    name: 'CPCL, the language of Zebra’s mobile printers',
    openings: ['! '],
    pattern:
      /^! (?:\d+ \d{2,3} \d{2,3} \d+ \d+\s*[\r\n]|U1? +(?:[sg]etvar|do|SETLP|BEGIN-PAGE)|U(?:TILITIES)?\r?\n)/i,
    fix: LABELS,
  },
  {
    name: 'EPL, the language of Eltron label printers',
    openings: ['N\r', 'N\n', 'I8,'],
    pattern: /^(?:N|I8,\w+,\d+)\r?\n(?:[^\n]{0,16}\n){0,10}(?:[AB]\d+,\d+,[0-3],\w+,\d|GW\d+,\d+,\d+,\d+)/,
    fix: LABELS,
  },
  {
    name: 'PJL, the job language of office printers',
    openings: ['\x1b%-', '@PJL'],
    pattern: /^(?:\x1b%-12345X|@PJL\b)/,
    fix: DRIVER,
  },
  {
    name: 'PCL, the language of office laser printers',
    openings: ['\x1bE\x1b', '\x1b&l', '\x1b&u', '\x1b&a', '\x1b*t', '\x1b*r', '\x1b*p', '\x1b(', ') HP-PCL'],
    // Custom's driver sends commands of the same form, so those count only with text or one of PCL's own after them.
    pattern: new RegExp(
      String.raw`^(?:\x1bE${PCL_COMMAND}|${GRAPHIC_PAGE_COMMAND}*(?!${GRAPHIC_PAGE_COMMAND})${PCL_COMMAND}|${GRAPHIC_PAGE_COMMAND}+(?:[ -~]|\x1b\*r\d+[A-CFST]|\x1b\(\d+[A-Z])|\x1bE\x1b(?:\(\d+[A-Z]|\*r\d)|\x1b\(\d+[A-Z]\x1b[(&*]|\) HP-PCL XL)`,
    ),
    fix: DRIVER,
    isBinary: true,
  },
  {
    name: 'the graphic language of Custom’s Windows driver',
    profile: 'custom',
    mnemonic: 'ESC * b',
    openings: ['\x1c<EPOS>', '\x18', '\x1b*', '\x1b&'],
    pattern: new RegExp(
      String.raw`^(?:\x1c<EPOS>)?(?:\x18[^]{0,16}?)?(?:\x1b\*r0D)?${GRAPHIC_PAGE_COMMAND}{2}`,
    ),
    fix: 'The print queue has the driver for a Custom printer. Install this printer’s own driver.',
    isBinary: true,
  },
  { name: 'PostScript', openings: ['%!', '\x04%!'], pattern: /^\x04?%!(?:PS|\r?\n)/, fix: DRIVER },
  { name: 'a PDF file', openings: ['%PDF'], pattern: /^%PDF-\d/, fix: FILE },
  {
    name: 'a picture file',
    openings: ['\x89PNG', '\xff\xd8\xff', 'GIF8'],
    pattern: /^(?:\x89PNG\r|\xff\xd8\xff[\xe0\xe1\xdb]|GIF8[79]a)/,
    fix: FILE,
    isBinary: true,
  },
  {
    name: 'a status request in Star’s command set',
    openings: ['\x1b\x06\x01'],
    pattern: /^\x1b\x06\x01(?!\0*\x1b(?:\x06\x01|\x1e[aE]|\*r))/,
    fix: 'An ESC/POS printer drops it. Nothing needs to change, unless the software waits for an answer.',
    mnemonic: 'ESC ACK SOH',
    isProbe: true,
  },
  {
    name: 'a poll for the status port of a Star',
    openings: ['2\0'],
    pattern: /^2\0{50}/,
    fix: 'It belongs on TCP port 9101, where nothing is printed.',
    isProbe: true,
  },
  ...STAR_LANGUAGES,
  {
    name: 'the command set of a customer display',
    profile: 'customer-display',
    openings: ['\x02\x05C', '\x1f$', '\x1fC', '\x1fX', '\x1bQ'],
    pattern: /^\x02\x05C1\x03/,
    weakPattern: /^(?:\x1f(?:\$[\x01-\x14][\x01\x02]|C[\0\x01]|X[\x01-\x04])|\x1bQ[ABD][^\0-\x1f]*\r)/,
    fix: 'If the display shares the printer’s port, send ESC = 2 (1b 3d 02) before this, and ESC = 1 after it.',
    isBinary: true,
  },
  {
    name: 'an HTTP request',
    openings: ['GET ', 'POST ', 'PUT ', 'HEAD ', 'OPTIONS ', 'CONNECT ', 'DELETE ', 'PATCH ', 'PRI * '],
    pattern: /^[A-Z]+ \S+ HTTP\/\d/,
    fix: 'A browser, an IPP client or a network scanner is talking to the raw printing port. Send jobs over a plain TCP socket, and keep scanners off this port.',
  },
  {
    name: 'a web server’s response',
    openings: ['HTTP/'],
    pattern: /^HTTP\/\d(?:\.\d)? \d{3}\b/,
    fix: 'The job was fetched from a server and sent on with its headers. Send only the body, and only when the status is 200.',
  },
  {
    name: 'a TLS handshake',
    openings: ['\x16\x03'],
    pattern: /^\x16\x03[\0-\x04][^]{2}\x01\0[^]{2}\x03/,
    fix: 'A client is trying HTTPS or IPPS on the raw printing port. Send jobs over a plain TCP socket, and keep scanners off this port.',
    isBinary: true,
  },
  {
    name: 'a page in the raster format of CUPS or AirPrint',
    openings: ['RaS', '2SaR', '3SaR', 'tSaR', 'UNIRAST'],
    pattern: /^(?:(?:RaS[23t]|[23t]SaR)(?:PwgRaster)?\0|UNIRAST\0)/,
    fix: 'The print queue lacks the filter that turns pages into ESC/POS. Install the receipt printer’s driver.',
    isBinary: true,
  },
  {
    name: 'XML or HTML',
    openings: ['<'],
    pattern:
      /^<(?:\?xml\s|!doctype\s|html[\s>]|epos-print[\s>]|[\w-]+:Envelope[\s>]|[\w:-]+\s+xmlns|([a-z][\w:-]{2,})(?:\s[^<>]*)?>\s*<[a-z][^]*<\/[a-z])/i,
    fix: 'ePOS-Print XML goes by HTTP to the printer’s web service, not to its raw port. Any other markup must be turned into ESC/POS first.',
  },
  {
    name: 'the raster protocol of Brother label printers',
    openings: ['\x1bia', '\x1biS', '\x1biz'],
    pattern: /^\x1bi(?:a[\0\x01\x03]|[Sz][^]*\x1bi[aMz])/,
    fix: OWN_PROTOCOL,
    isBinary: true,
  },
  {
    name: 'the protocol of Bluetooth “cat” printers',
    openings: ['Qx'],
    pattern: /^Qx[\xa0-\xbf]\0[^]\0[^]{1,256}?\xffQx/,
    fix: OWN_PROTOCOL,
    isBinary: true,
  },
];
