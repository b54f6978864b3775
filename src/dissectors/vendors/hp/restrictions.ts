// The states in which an HP printer ignores a command or loses something. They hold only where the printer is known
// to be an HP: in anyone else's traffic, the same bytes are more likely to be there by accident.
import * as page from '../../commands/page.js';
import { isOn } from '../../spec/declare.js';
import type { Profile } from '../../spec/profile.js';
import type { Settings } from '../../spec/settings.js';
import { configuring, type IgnoringState, type KnownState, type Store } from '../../spec/state.js';
import { copyResident } from './characters.js';
import { bmpLogo, defineLogo, sixDotImages } from './images.js';
import * as memory from './memory.js';
import { SIX_DOTS } from './modes.js';
import * as printing from './printing.js';

export const ONE_TO_A_LINE: Profile['oneToALine'] = [
  ['font', 'pitches'],
  ['userCharacters', 'character sets'],
  ['rotation', 'rotations'],
];

const ignoredIn = (holds: IgnoringState['holds'], when: string, hint: string) => ({
  ignoredIn: { holds, when, hint },
});

export const KNIFE_OFF = ignoredIn(
  ({ configuration }) => configuration.knife?.[0] === 0,
  'while the knife is switched off',
  'Switch it on with US ETX STX 1 (1f 03 02 01).',
);

const PRINTING = [
  ...printing.CUTS.map((cut) => cut.is(KNIFE_OFF)),
  printing.skipLines.is({ lineStart: true }),
  printing.skipDots.is({ lineStart: true }),
  page.enter.is(
    ignoredIn(
      ({ barcodeRow }) => barcodeRow,
      'inside a row of barcodes',
      'End the row with GS k 255 0 (1d 6b ff 00) first.',
    ),
  ),
  copyResident
    .erases(['characters'])
    .is(
      ignoredIn(
        ({ userCharacters }) => userCharacters,
        'while the user-defined characters are in use',
        'Send ESC % 0 (1b 25 00) first.',
      ),
    ),
  defineLogo.is({ busyFor: 0.05 }),
  bmpLogo.is({ busyFor: 0.1 }),
  sixDotImages.sets(({ n }, { model }) =>
    isOn(n) ? { imageScale: SIX_DOTS.scale, unitsX: SIX_DOTS.dpi } : { imageScale: 1, unitsX: model.unitsX },
  ),
];

const LOGOS: readonly Store[] = ['nv-logo', 'nv-image'];
const DEFAULT_SECTORS = [1, 1];
/** How many writes of user data are remembered. */
const MAX_WRITES = 16;

const inFlash = ({ charactersInFlash }: Settings): readonly Store[] =>
  charactersInFlash ? [...LOGOS, 'characters'] : LOGOS;

/** Software may repeat its allocation at each start, so the default counts only against logos that the capture shows. */
function isNewAllocation(sectors: readonly number[], state: KnownState): boolean {
  const hasLogos = state.bytesIn('nv-logo') + state.bytesIn('nv-image') > 0;
  const before = state.settings.configuration.sectors ?? (hasLogos ? DEFAULT_SECTORS : sectors);
  return before.some((count, area) => count > 0 && sectors[area] !== 0 && count !== (sectors[area] ?? count));
}

const allocating = (sectors: readonly number[], settings: Settings) =>
  configuring({ sectors, allocation: [], written: [] }, settings);

/** The sectors for each area so far, or none outside a sequence. An area that is left out has 0. */
const allocationOf = ({ configuration }: Settings) => configuration.allocation ?? [];

const NOT_BEGUN = ignoredIn(
  (settings) => allocationOf(settings).length === 0,
  'until an allocation has begun',
  'Send 1d 22 80 30 first, and end with 1d 22 80 40.',
);

const FLASH = [
  memory.allocateTwoAreas
    .erases(({ n1, n2 }, state) => (isNewAllocation([n1, n2], state) ? inFlash(state.settings) : []))
    .sets(({ n1, n2 }, { settings }) => allocating([n1, n2], settings)),
  memory.beginAllocation.sets((_, { settings }) => configuring({ allocation: [0, 0, 0, 0] }, settings)),
  ...memory.ALLOCATIONS.map((allocation, area) =>
    allocation
      .is(NOT_BEGUN)
      .require(
        'n',
        'only one area takes all the sectors that remain',
        ({ n }, settings) =>
          n !== memory.ALL_REMAINING ||
          allocationOf(settings).every((count, other) => count !== n || other === area),
        memory.ALL_REMAINING,
      )
      .sets(({ n }, { settings }) =>
        configuring(
          { allocation: allocationOf(settings).map((count, each) => (each === area ? n : count)) },
          settings,
        ),
      ),
  ),
  memory.endAllocation
    .is(NOT_BEGUN)
    .erases((_, state) =>
      isNewAllocation(allocationOf(state.settings), state) ? inFlash(state.settings) : [],
    )
    .sets((_, { settings }) => allocating(allocationOf(settings), settings)),
  memory.eraseFlash
    .is({ busyFor: 10 })
    .is(
      ignoredIn(
        ({ configuration }, { n }) => n === 51 && !configuration.fontsUnlocked?.[0],
        'for the permanent fonts while they are locked',
        'Unlock them with 1d f0 10 01 first.',
      ),
    )
    .erases(({ n }, { settings }) =>
      n === (settings.configuration.logoArea?.[0] ? 51 : 49) ? inFlash(settings) : [],
    )
    .does(() => undefined)
    .sets(({ n }, { settings }) => (n === 50 ? configuring({ written: [] }, settings) : {})),
  // The manual does not give an address's byte order, so only writes that start at the same place are known to overlap.
  memory.writeUserData
    .is({ busyFor: 0.05 })
    .is(
      ignoredIn(
        ({ configuration }, { a = -1 }) => configuration.written?.includes(a) ?? false,
        'at an address that has been written and not erased since',
        'Erase the user data with GS @ 50 (1d 40 32) first, or write to another address.',
      ),
    )
    .sets(({ a, m }, { settings }) =>
      m
        ? configuring(
            { written: [a, ...(settings.configuration.written ?? [])].slice(0, MAX_WRITES) },
            settings,
          )
        : {},
    ),
  memory.enterDownloadMode.sets(() => ({ downloadMode: true, selected: false })),
  ...memory.FIRMWARE_WRITES.map((write) =>
    write.is(
      ignoredIn(
        ({ downloadMode }) => !downloadMode,
        'outside download mode',
        'Enter download mode with ESC [ } (1b 5b 7d) first.',
      ),
    ),
  ),
];

export const RESTRICTIONS = [...PRINTING, ...FLASH];
