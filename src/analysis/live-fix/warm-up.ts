import { bytesOfLatin1 } from '../../common/format.js';
import { EMPTY_MEMORY } from '../../printer/memory.js';
import { type MendOptions, mendPiece } from './mend.js';

/** UTF-8 text, text in another code page, and a picture with a wrong length. Each has an early cut. */
const JOBS = [
  'Cr\xc3\xa8me br\xc3\xbbl\xc3\xa9e 3\xe2\x82\xac',
  'Caf\xe9 cr\xe8me br\xfbl\xe9e',
  `\x1dv0\0\x02\0\x10\0${'\xff\xff\xf0'.repeat(16)}`,
].map((content) => bytesOfLatin1(`\x1b@\x1ba\x01\x1b!\x30Shop\n\x1b!\0${content}\n\x1dV\x01`));

/** Builds the tables that the rules make on first use, so that the first receipt does not wait for them. */
export async function warmUp(options: MendOptions): Promise<void> {
  const { name, powerOn } = options.profile;
  const printer = { kept: { settings: powerOn, memory: EMPTY_MEMORY }, midLine: false, profile: name };
  for (const bytes of JOBS) await mendPiece({ bytes, extent: 'to-cut', ...printer }, options);
}
