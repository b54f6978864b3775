// The search remembers its verdict on each short command, which changes nothing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validJob } from '../../src/testing/index.js';
import { queryFor } from '../../src/tui/state/query.js';
import { check } from '../support/property.js';
import { openUi } from './harness.js';

test('a search that has seen other items matches what a new one does', () =>
  check(
    fc.asyncProperty(validJob('epson'), async ({ bytes }) => {
      const { itemIndex } = await openUi(Buffer.concat([bytes, bytes]), { profile: 'epson' });
      for (const typed of ['ESC', 'GS (', 'on', 'dots', '1']) {
        const used = queryFor(typed);
        for (let index = 0; index < itemIndex.entries.end; index++)
          expect(used.match(itemIndex, index)).toEqual(queryFor(typed).match(itemIndex, index));
      }
    }),
    15,
  ));
