// The decoder's caches change nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Framer } from '../../src/decoder/framing/framer.js';
import { bytesOf } from '../../src/decoder/items.js';
import { changesOf, settingsAfter } from '../../src/decoder/settings.js';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { statusReply } from '../../src/dissectors/spec/reply.js';
import { validJob } from '../../src/testing/index.js';
import { decode } from '../support/decode.js';
import { check } from '../support/property.js';

/** A job, and then the same with a few bytes changed, so that the caches are met with near misses. */
const commands = fc
  .constantFrom(...BUILT_IN_PROFILES)
  .chain((profile) =>
    fc.tuple(
      fc.constant(profile),
      validJob(profile),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
    ),
  )
  .map(([profile, { bytes }, edits]) => {
    const edited = Buffer.from(bytes);
    for (const [at, byte] of edits) edited[at % edited.length] = byte;
    return decode(Buffer.concat([bytes, bytes, edited]), { profile, checks: [] }).items.filter(
      ({ kind }) => kind === 'command',
    );
  });

test('a command from the cache is the command as it parses afresh', () =>
  check(
    fc.property(commands, (items) => {
      for (const item of items) {
        const { profile, settings } = item;
        const bytes = bytesOf(item);
        const read = (framer) => {
          const { command, length, support, violations, wants, refusal, frame } = framer.read(
            bytes,
            0,
            bytes.length,
            settings,
          );
          const broken = violations.map(({ type, span }) => [type, span.at]);
          return [
            command.name,
            length,
            support,
            broken,
            wants,
            refusal,
            frame.values,
            frame.data,
            frame.action,
          ];
        };
        // A copy of the profile has a framer of its own, with empty caches.
        expect(read(Framer.of(profile))).toEqual(read(Framer.of({ ...profile })));
      }
    }),
    60,
  ));

test('settings from the cache are the settings that the command sets', () =>
  check(
    fc.property(commands, (items) => {
      for (const { parsed, settings, profile } of items) {
        if (parsed.refusal || parsed.resets) continue;
        expect(settingsAfter(parsed, settings, profile)).toEqual({
          ...settings,
          ...changesOf(parsed, settings, profile),
        });
      }
    }),
    300,
  ));

test('a status reply reads the same whichever replies came before it', () => {
  const bit = (mask, flag) => ({ mask, flag, label: flag, set: `${flag} set`, clear: `${flag} clear` });
  const declare = () =>
    statusReply(
      'Status',
      { fixed: 0, value: 0, bits: [bit(1, 'offline')] },
      { fixed: 0, value: 0, bits: [bit(1, 'paperOut'), bit(2, 'coverOpen')] },
    );
  return check(
    fc.property(fc.array(fc.uint8Array({ max: 3, minLength: 1, maxLength: 2 })), (bodies) => {
      const used = declare();
      for (const body of bodies) expect(used.read(body)).toEqual(declare().read(body));
    }),
  );
});
