// What the setup tools of Rongta, Gprinter, Xprinter and Munbyn send. No manual has these: they come from captures of
// the tools, above all in bryanwintermute/unspooled. No range is checked, since other values may exist.
import { hex, hexByte } from '../../../common/format.js';
import { mnemonicOf } from '../../spec/ascii.js';
import { family, type Names } from '../../spec/declare.js';
import { undocumented } from '../hp/replies.js';
import { selfTest } from './common.js';

const setup = family('setup');
const stored = (mnemonic: string, name: string) => setup(mnemonic, name).is({ writesNv: true });

/** Each form opens with `1f 1b 1f` and a key of its own length. */
const keyed = (...key: number[]) => mnemonicOf([0x1f, 0x1b, 0x1f, ...key]);
const known = (names: Names) => ({ meaning: (n: number) => names[n] ?? `value ${hexByte(n)}` });
const OFF_ON = known(['off', 'on']);
const ON_OFF = known(['on', 'off']);
const EIGHTHS = { meaning: (n: number) => `${n / 8} mm` };

const KEYED = [
  setup(keyed(), 'Setup tool command')
    .is({ openEnded: true, persists: true })
    .u8('fn', 'function', { meaning: (fn) => `function ${hexByte(fn)}, not decoded` }),
  selfTest(keyed(0x93, 0x10, 0x11, 0x12, 0x15, 0x16, 0x17, 0x10, 0x00)),
  selfTest(keyed(0x67)).is({ openEnded: true }),
  stored(keyed(0x11, 0x11, 0x00), 'Factory reset'),
  setup(keyed(0x19, 0x00, 0x02), 'Ask for the cuts and mileage').replies(undocumented('Cuts and mileage')),
  stored(keyed(0x19, 0x02), 'Alarm buzzer').u8('n', 'switch', OFF_ON),
  stored(keyed(0x19, 0x03), 'Alarm light').u8('n', 'switch', OFF_ON),
  stored(keyed(0x28, 0x13, 0x14, 0x04), 'DHCP').u8('n', 'switch', ON_OFF),
  stored(keyed(0x80, 4, 5, 6), 'Black mark sensor').u8('n', 'switch', known({ 0x44: 'on', 0x66: 'off' })),
  stored(keyed(0x81, 4, 5, 6), 'Black mark length').u16be('n', 'length', EIGHTHS),
  stored(keyed(0x82, 4, 5, 6), 'Black mark width').u16be('n', 'width', EIGHTHS),
  stored(keyed(0xa4, 1, 2, 3, 0x11, 0x12, 0x13), 'Paper width').u8(
    'n',
    'width',
    known({ 0x33: '58 mm', 0x55: '80 mm' }),
  ),
  stored(keyed(0xe0, 0x13, 0x14), 'Beep at a cut')
    .u8('n', 'switch', OFF_ON)
    .data('pattern', () => 3, { content: 'numbers' }),
  setup(keyed(0xfc, 1, 2, 3), 'Command language')
    .is({ persists: true })
    .u8('m', 'language', known({ 0x33: 'TSPL', 0x44: 'CPCL', 0x55: 'ESC/POS' })),
  stored(keyed(0xfe), 'Start in Chinese mode').u8('n', 'switch', ON_OFF),
];

const numbers = (mnemonic: string, name: string, count: number, show = (data: Uint8Array) => hex(data)) =>
  stored(mnemonic, name)
    .data('value', () => count, { content: 'numbers' })
    .summary((_, data) => show(data));

const dotted = (data: Uint8Array, from = 0) => data.subarray(from, from + 4).join('.');

const RONGTA = [
  numbers('US i', 'IP address', 4, dotted),
  numbers('US % NUL', 'Subnet mask', 4, dotted),
  numbers('US % SOH', 'Gateway', 4, dotted),
  numbers(
    'US N',
    'IP address, gateway and mask',
    12,
    (data) => `${dotted(data)}, gateway ${dotted(data, 4)}, mask ${dotted(data, 8)}`,
  ),
  numbers('US m', 'MAC address', 6, (data) => Array.from(data, hexByte).join(':')),
  numbers('US p', 'Ethernet link mode', 3),
  stored('US b D', 'DHCP').u8('n', 'switch', OFF_ON),
  // The tool sends these three together.
  stored('US s', 'Base settings')
    .u8('a', 'not known', { meaning: () => '' })
    .u8('c', 'cutter', known(['cutter on', 'cutter off']))
    .u8('b', 'buzzer', known(['buzzer on', 'buzzer off']))
    .u8('k', 'drawer', known(['drawer on', 'drawer off']))
    .data('other settings', () => 5, { content: 'numbers' }),
  setup('US r', 'Base settings, second part').is({ persists: true }).u8('n', 'value'),
  setup('US t', 'Base settings, third part').is({ persists: true }).u8('n', 'value'),
  stored('US { p', 'Paper sensor').u8('n', 'switch', OFF_ON),
  stored('US { u', 'USB mode').u8('n', 'mode', known(['printer', 'virtual serial port'])),
];

export const SETUP_TOOLS = [...KEYED, ...RONGTA];
