import { describe, expect, test } from 'vitest';
import { lastingChanges } from '../../src/analysis/lasting-changes.js';
import { allProfiles, loadProfile } from '../../src/analysis/profiles.js';
import { BUILT_IN_PROFILES } from '../../src/dissectors/profiles.js';
import { mayPersist } from '../../src/dissectors/spec/command.js';
import { commandsOf } from '../../src/dissectors/spec/profile.js';
import { encode, seededRandom } from '../../src/testing/encode.js';

const bytesOf = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const found = async (hex: string, profile = 'union') =>
  lastingChanges([bytesOf(hex)], await loadProfile(profile, {}));

const LOGO = '01 00 01 00 55 55 55 55 55 55 55 55';
const HP_LOGO = '1d 2a 01 01 55 55 55 55 55 55 55 55';

const LASTING = {
  'an NV image': `1c 71 01 ${LOGO}`,
  'an NV graphic': '1d 28 4c 0c 00 30 43 30 41 42 01 08 00 01 00 31 ff',
  'erasing the NV graphics': '1d 28 4c 05 00 30 41 43 4c 52',
  'erasing one NV graphic': '1d 28 4c 04 00 30 42 41 42',
  'user memory': '1c 67 31 00 00 00 00 00 01 00 41',
  'erasing user records': '1d 28 43 06 00 00 06 00 43 4c 52',
  'a memory switch': '1d 28 45 0a 00 03 01 32 32 32 32 32 32 32 31',
  'a customised value': '1d 28 45 04 00 05 05 01 00',
  'the baud rate': '1d 28 45 06 00 0b 01 39 36 30 30',
  'saving the settings': '1d 28 4d 02 00 01 01',
  'a maintenance counter': '1d 67 30 00 14 00',
  'HP’s flash erase': '1d 40 31',
  'HP’s download mode': '1b 5b 7d',
  'HP’s emulation': '1f 03 07 01',
  'HP’s tally of cuts': '1d 49 40 86',
  'Star’s memory switches': '1b 1d 23 57 30 30 30 30 30 0a 00',
  'Star’s NV image': `1b 1c 71 01 ${LOGO}`,
  'erasing StarPRNT’s graphics': '1b 1d 28 4c 05 00 30 41 43 4c 52',
  'a clone’s IP address': '1f 69 c0 a8 01 32',
  'a clone’s factory reset': '1f 1b 1f 11 11 00',
};

const HARMLESS = {
  'a receipt': '1b 40 1b 61 01 48 69 0a 1b 70 00 19 fa 1d 56 42 00',
  'printing an NV image': '1c 70 01 00',
  'printing an NV graphic': '1d 28 4c 06 00 30 45 41 42 01 01',
  'erasing the graphics in RAM': '1d 28 4c 05 00 30 51 43 4c 52',
  'an image in RAM': HP_LOGO,
  'reading a memory switch in setup mode':
    '1d 28 45 03 00 01 49 4e 1d 28 45 02 00 04 01 1d 28 45 04 00 02 4f 55 54',
  'reading user memory': '1c 67 32 00 00 00 00 00 01 00',
  'reading a counter': '1d 67 32 00 14 00',
  'reading HP’s tally': '1d 49 40 87',
  'asking for HP’s sectors': '1d 22 80 00',
  'printing Star’s logos': '1b 1e 4c 00',
  'pixels that look like FS q': `1d 76 30 00 0f 00 01 00 1c 71 01 ${LOGO}`,
};

describe('lasting changes', () => {
  test.each(Object.entries(LASTING))('%s is found under every printer’s profile', async (_, hex) => {
    const printers = (await allProfiles({})).filter(({ name }) => !/display|cd5220/.test(name));
    expect(printers.length).toBeGreaterThan(40);
    const missed = printers.filter((profile) => lastingChanges([bytesOf(hex)], profile).length === 0);
    expect(missed.map(({ name }) => name)).toEqual([]);
  });

  test.each(Object.entries(HARMLESS))('%s is none', async (_, hex) => {
    expect(await found(hex)).toEqual([]);
  });

  test('each kind is listed once, with its first offset and its count', async () => {
    expect(await found(`1b 40 1c 71 01 ${LOGO} 1d 40 31 1c 71 01 ${LOGO}`)).toEqual([
      { title: 'FS q (Define NV images)', offset: 2, count: 2 },
      { title: 'GS @ (Erase flash)', offset: 17, count: 1 },
    ]);
  });

  test('one that is cut short or out of range counts', async () => {
    expect(await found('1c 71 01 01 00 01 00 55')).toHaveLength(1);
    expect(await found('1c 71 00')).toHaveLength(1);
  });

  test('an HP keeps logos in flash and characters in RAM, until it is told otherwise', async () => {
    const character = '1b 26 03 41 41 01 ff ff ff';
    expect(await found(HP_LOGO, 'hp-engage-one')).toHaveLength(1);
    expect(await found(`1d 22 30 ${HP_LOGO}`, 'hp-engage-one')).toEqual([]);
    expect(await found(character, 'hp-engage-one')).toEqual([]);
    expect(await found(`1d 22 33 ${character}`, 'hp-engage-one')).toHaveLength(1);
  });

  test.each(BUILT_IN_PROFILES)('$name declares every command that stores or erases for good', (profile) => {
    const undeclared = commandsOf(profile).filter((command) => {
      if (mayPersist(command) || command.inert) return false;
      const isNamedSo = /(define|store|write|delete|erase).*(NV|flash|firmware)|NV.*(store|delete)|factory/i;
      return isNamedSo.test(command.name) && !command.reply;
    });
    expect(undeclared.map(({ name }) => name)).toEqual([]);
  });

  test.each(BUILT_IN_PROFILES)('$name has each of its declared commands found', (profile) => {
    const declared = profile.dialects
      .slice(0, 1)
      .flatMap(({ commands }) => commands)
      .filter((command) => mayPersist(command) && typeof command.persists !== 'function');
    const missed = declared.filter((command) => {
      const sample = encode(command, [profile.powerOn], seededRandom(1));
      return sample && lastingChanges([Uint8Array.from(sample.bytes)], profile).length === 0;
    });
    expect(missed.map(({ name }) => name)).toEqual([]);
  });

  // The search does not look inside data, which is sound only while this holds.
  test('no real-time command is one', () => {
    const realtime = BUILT_IN_PROFILES.flatMap(commandsOf).filter((command) => command.realtime);
    expect(realtime.length).toBeGreaterThan(0);
    expect(realtime.filter(mayPersist)).toEqual([]);
  });
});
