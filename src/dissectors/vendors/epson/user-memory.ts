// Data that the host keeps in the printer: records under GS ( C, and plain bytes under the older FS g.
import { quote } from '../../../common/format.js';
import { keyOf } from '../../commands/graphics.js';
import { textLike, withKeyword } from '../../commands/text-forms.js';
import { information, keyList, memorySize } from '../../replies/blocks.js';
import { family } from '../../spec/declare.js';
import { functionsOf } from './family.js';
import { block } from './replies.js';

const userMemory = (fn: number, name: string) =>
  family('memory')('GS ( C', `NV user memory: ${name}`)
    .length()
    .fixed('m', 0)
    .fn('fn', [fn, fn + 48])
    .fixed('b', 0);
const record = (fn: number, name: string) =>
  userMemory(fn, name)
    .u8('c1', 'key', { allowed: '32-126', meaning: () => '' })
    .u8('c2', 'key', { allowed: '32-126', meaning: (c2, { c1 }) => `key ${quote(keyOf(c1, c2))}` });

const atAddress = (mnemonic: string, name: string) =>
  family('memory')(mnemonic, name)
    .fixed('m', 0)
    .number('a', 'address', 4, { allowed: '0-1023', meaning: (a) => `at ${a}` })
    .u16('n', 'length', { allowed: '1-1024', unit: 'bytes' });

const CONTENT = textLike([/^[ -\xff]*$/, 'made of bytes from 32 to 255']);

export const USER_MEMORY = [
  functionsOf('GS ( C', 'NV user memory', 'memory').other.is({ persists: true }),
  record(0, 'delete a record').is({ persists: true }),
  record(1, 'store a record').is({ writesNv: true }).allow({ p: '6-65535' }).data('data', 'rest', CONTENT),
  record(2, 'read a record')
    .is({ handshake: true })
    .replies(block('NV user record', 0x70, '@')),
  userMemory(3, 'ask for the space used').replies(memorySize('NV user memory used', 0x28)),
  userMemory(4, 'ask for the space left').replies(memorySize('NV user memory left', 0x29)),
  userMemory(5, 'list the keys').is({ handshake: true }).replies(keyList('NV user keys', 0x71)),
  withKeyword(userMemory(6, 'delete all records'), 'CLR').is({ persists: true }),
  atAddress('FS g 1', 'Write NV user memory')
    .is({ writesNv: true })
    .data('data', ({ n }) => n, CONTENT),
  atAddress('FS g 2', 'Read NV user memory').replies(information('NV user memory')),
];
