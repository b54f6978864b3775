import { shortfallOf } from '../../decoder/diagnose.js';
import type { Item } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import { Decoder } from '../decoder.js';

/** The command that `sent` ends in, as in "GS v 0 (Raster image), 12 bytes short". */
export function unfinishedCommand(sent: Iterable<Uint8Array>, profile: Profile): string | undefined {
  let last: Item | undefined;
  const stream = { id: 0, transport: 'file', label: '', twoWay: false } as const;
  const decoder = new Decoder(stream, { item: (item) => (last = item) }, { profile });
  for (const bytes of sent) decoder.data('to-printer', bytes);
  decoder.end();
  return last?.kind === 'command' && !last.parsed.frame.complete
    ? shortfallOf(last.parsed, last.length)
    : undefined;
}
