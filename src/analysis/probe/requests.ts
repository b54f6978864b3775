// Every request that a probe can send. None prints, feeds or sets anything on a printer that has it.
import { trialParse } from '../../decoder/framing/trial-parse.js';
import { repliesTo } from '../../decoder/replies/requests.js';
import { opcodeOf } from '../../dissectors/spec/ascii.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Printer } from '../../printer/printer.js';

export interface ProbeRequest {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const request = (mnemonic: string, ...parameters: number[]): ProbeRequest => ({
  name: [mnemonic, ...parameters].join(' '),
  bytes: Uint8Array.of(...opcodeOf(mnemonic), ...parameters),
});

/** Control codes only, which a printer without the request drops. */
export const PRINTER_STATUS = request('DLE EOT', 1);
/** Paper comes first, because nothing is asked after a request that goes unanswered. */
export const MORE_STATUS = [4, 2, 3].map((n) => request('DLE EOT', n));

/** An ESC/POS printer without these drops `GS I` as an unknown command, and the number as a control code. */
export const MODEL_ID = request('GS I', 1);
export const TYPE_ID = request('GS I', 2);
export const VERSION_ID = request('GS I', 3);
/** Model, maker, firmware, serial number and fonts. A printer without `GS I` would print each number as a letter. */
export const NAMES = [67, 66, 65, 68, 69].map((n) => request('GS I', n));

export const HP_MODEL_ID = 0x24;
/** Of the vendors, only HP answers it. */
export const HP_LOGO_STATUS = request('GS I', 4);
/** Model, firmware and serial number. Any other printer would print the last byte. */
export const HP_NAMES = [0x27, 0xa3, 0x23].map((n) => request('GS I @', n));

/** Control codes only. */
export const STAR_STATUS = request('ESC ACK SOH');
/** A printer without it would feed a line. */
export const STAR_VERSION = { ...request('ESC # * LF NUL'), name: 'ESC # *' };
export const STAR_SERIAL_NUMBER = { ...request('ESC GS ) I', 1, 0, 49), name: 'ESC GS ) I' };

/** For printers with no real-time request. These bytes mean other things elsewhere, so they need a named profile. */
export const OTHER_LANGUAGES = [
  { status: [request('ESC v', 0)], identity: [] },
  // Phomemo's: paper and cover, then firmware, serial number and battery.
  {
    status: [0x11, 0x12].map((n) => request('US DC1', n)),
    identity: [0x07, 0x09, 0x08].map((n) => request('US DC1', n)),
  },
];

/** Whether the profile reads these bytes as one command of its own, and replies to it. */
export function isAnsweredBy(profile: Profile, { bytes }: ProbeRequest): boolean {
  const [{ parsed, length } = { length: 0 }] = trialParse(bytes, profile, profile.powerOn);
  if (parsed?.support !== 'supported' || length !== bytes.length) return false;
  return repliesTo(parsed, bytes, new Printer(profile)).length > 0;
}
