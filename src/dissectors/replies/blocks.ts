// Replies made of a header, text and a NUL.
import { grouped, quote } from '../../common/format.js';
import { blockReply, type Identity, type Reply } from '../spec/reply.js';

export const isDecimal = (text: string): boolean => /^\d+$/.test(text);

export const memorySize = (name: string, id: number, bytes = 262144): Reply =>
  blockReply(name, [0x37, id], {
    usual: String(bytes),
    explain: (text) => (isDecimal(text) ? `${grouped(Number(text))} bytes` : quote(text)),
  });

export const keyList = (name: string, id: number): Reply =>
  blockReply(name, [0x37, id], {
    usual: '@',
    explain(text) {
      const keys = text.slice(1).match(/../gs) ?? [];
      return (
        (keys.map((key) => quote(key)).join(' ') || 'none') + (text.startsWith('A') ? ', more follow' : '')
      );
    },
  });

export const symbolSize = (name: string, id: number, errors?: Readonly<Record<string, string>>): Reply =>
  blockReply(name, [0x37, id], {
    usual: ['100', '100', '1', errors ? '00000' : '0'].join('\x1f'),
    explain(text) {
      const [width = '', height = '', , verdict = ''] = text.split('\x1f');
      if (!isDecimal(width) || !isDecimal(height) || !verdict) return quote(text);
      const why = errors?.[verdict.slice(1)];
      const outcome = verdict.startsWith('0')
        ? 'can be printed'
        : `cannot be printed${why ? `: ${why}` : ''}`;
      return `${Number(width)} x ${Number(height)} dots, ${outcome}`;
    },
  });

export const information = (name: string, identifies?: keyof Identity, usual?: string): Reply =>
  blockReply(name, [0x5f], { identifies, usual });

/** `GS I` 65 to 67, as Epson and Bixolon share them. */
export const IDENTITY_BLOCKS = {
  65: information('Firmware version', 'firmware'),
  66: information('Maker', 'maker'),
  67: information('Model', 'model'),
};

/** Blocks that no request in the capture accounts for. */
export const UNPAIRED_BLOCKS = [information('Information block'), blockReply('Block', [0x37])];
