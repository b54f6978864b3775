// Finds commands by words of their names.
import type { CommandEntry } from './command-index.js';

/** Maps a term in this project's command names to the words that other manuals use for it. */
const SYNONYMS_BY_TERM = {
  justify: ['align', 'alignment', 'justification', 'center', 'centre'],
  initialise: ['initialize', 'init'],
  colour: ['color'],
  bold: ['emphasized', 'emphasis'],
  'code page': ['codepage'],
  qr: ['qrcode'],
  drawer: ['cash'],
  pulse: ['kick'],
  cut: ['cutter'],
  image: ['bitmap'],
  'white on black': ['invert', 'inverse'],
  'barcode text': ['hri'],
  'automatic status': ['asb'],
  national: ['international'],
  'real time': ['realtime'],
};
const SYNONYMS = new Map(
  Object.entries(SYNONYMS_BY_TERM).flatMap(([ours, theirs]) => theirs.map((word) => [word, ours] as const)),
);

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[a-z]+|\d+/g) ?? [];

export function byWords(topic: string, catalogue: readonly CommandEntry[]): CommandEntry[] {
  // An unknown mnemonic or a bare number must not match words in command names.
  if (/^(esc|gs|fs|us|dle)\b|^[\d\s]*$/i.test(topic)) return [];
  const typed = wordsOf(topic).flatMap((word) => wordsOf(SYNONYMS.get(word) ?? word));
  const entriesNamed = (wanted: readonly string[]) =>
    catalogue.filter(({ name }) => {
      const words = wordsOf(name);
      return wanted.length > 0 && wanted.every((start) => words.some((word) => word.startsWith(start)));
    });
  const entries = entriesNamed(typed);
  if (entries.length > 0) return entries;
  return entriesNamed(
    typed.filter((word) => !/^(codes?|commands?|select|set|paper|printer|the|of|a)$/.test(word)),
  );
}
