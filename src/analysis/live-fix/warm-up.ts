import { LiveFix, type LiveFixOptions } from './index.js';

/** UTF-8 text, text in another code page, and a picture with a wrong length. Each has an early cut. */
const JOBS = [
  'Cr\xc3\xa8me br\xc3\xbbl\xc3\xa9e 3\xe2\x82\xac',
  'Caf\xe9 cr\xe8me br\xfbl\xe9e',
  `\x1dv0\0\x02\0\x10\0${'\xff\xff\xf0'.repeat(16)}`,
].map((content) => `\x1b@\x1ba\x01\x1b!\x30Shop\n\x1b!\0${content}\n\x1dV\x01`);
const POLL = '\x10\x04\x01';

/** Mends a few jobs for no printer, so that the first receipt does not wait for tables to be built. */
export async function warmUp(options: LiveFixOptions): Promise<void> {
  const mends: Promise<unknown>[] = [];
  const mend: LiveFixOptions['mend'] = (request) => {
    const result = options.mend(request);
    mends.push(result);
    return result;
  };
  const fix = new LiveFix({ ...options, mend, notice: () => undefined });
  for (const job of JOBS) {
    const filter = fix.filter(() => undefined);
    for (const write of [job, POLL]) filter.write(Buffer.from(write, 'latin1'));
    // A first mending may outlast its deadline, and the fixer must be free when this is over.
    await Promise.all([filter.end(), ...mends]);
  }
}
