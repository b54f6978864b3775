// Normalises code page names, which databases and users spell in many ways.

const ALIASES: Readonly<Record<string, string>> = {
  katakana: 'Katakana',
  epsonkatakana: 'Katakana',
  // `ESC t` selects only the single-byte half of CP932, which is Katakana.
  cp932: 'Katakana',
  rk1048: 'KZ-1048',
  kz1048: 'KZ-1048',
  tcvn3: 'TCVN-3',
  tcvn31: 'TCVN-3',
  tcvn32: 'TCVN-3 capitals',
  tcvn3capitals: 'TCVN-3 capitals',
  khmer: 'Khmer',
  latvian: 'Latvian',
  viscii: 'VISCII',
  utf8: 'UTF-8',
  gbk: 'GBK',
  gb18030: 'GB18030',
  cp936: 'GBK',
  cp949: 'EUC-KR',
  cp950: 'Big5',
  big5: 'Big5',
  shiftjis: 'Shift JIS',
  euckr: 'EUC-KR',
};

const NUMBERED_PATTERNS: readonly (readonly [RegExp, string])[] = [
  [/^(?:windows|cp|wpc)(125\d)$/, 'Windows-$1'],
  [/^(?:cp|pc|ibm)(\d+)$/, 'CP$1'],
  [/^iso8859(\d+)$/, 'ISO-8859-$1'],
  [/^thai(\d+)$/, 'Thai-$1'],
];

/** Returns the name that the built-in profiles use for this code page. */
export function canonicalPageName(given: string): string {
  const plain = given.toLowerCase().replace(/[^a-z\d]/g, '');
  if (Object.hasOwn(ALIASES, plain)) return ALIASES[plain] ?? given;
  const [pattern, name] = NUMBERED_PATTERNS.find(([each]) => each.test(plain)) ?? [];
  return pattern && name ? plain.replace(pattern, name) : given;
}

/** A placeholder name for a page number that the printer accepts but no source identifies. */
export const unnamedPage = (number: number): string => `table ${number}`;
