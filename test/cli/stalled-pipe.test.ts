import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { peakMemory } from '../../scripts/bench/measure.js';
import { LINK, pcap } from '../support/captures.js';
import { BIN, temporaryFolder } from '../support/cli.js';
import { usbDevice, usbmon } from '../support/usb.js';

// Each gives over 100 MB of output, all from within one call to the decoder.
test.each([
  ['dump', Buffer.alloc(1.5e6, '\x1bE\x01a\n')],
  ['check', Buffer.alloc(1.2e6, '\x1ba\x07')],
])('%s --json of one long write into a stalled pipe stays under 150 MiB', async (command, job) => {
  const path = join(temporaryFolder(), 'long.pcap');
  writeFileSync(path, pcap(LINK.usbmon, usbmon(usbDevice().write(0, job))));
  expect(await peakMemory([BIN, command, path, '--json'], 2)).toBeLessThan(150);
});
