// How much room a character takes. string-width would know more, but takes longer to load than a receipt to render.

/** Hangul, CJK, the full-width forms and emoji. */
const FULL_WIDTH =
  /[\u1100-\u115f\u2329\u232a\u2630-\u2637\u268a-\u268f\u2e80-\u303e\u3041-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;
const COMBINING = /^[\p{Mn}\p{Me}]/u;
const PLAIN = /^[\x20-\x7e\u2500-\u259f]*$/;

export const isFullWidth = (character: string): boolean => FULL_WIDTH.test(character);

export const isCombining = (character: string): boolean =>
  character.charCodeAt(0) >= 0x300 && COMBINING.test(character);

/** In a terminal's columns. */
export function widthOf(text: string): number {
  if (PLAIN.test(text)) return text.length;
  let width = 0;
  for (const character of text) if (!isCombining(character)) width += isFullWidth(character) ? 2 : 1;
  return width;
}
