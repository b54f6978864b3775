// Items to paper. docs/paper.md describes it.
export { Layout, layOut } from './layout.js';
export { loadPngRenderer, pngOf, pngOfBitmap } from './png/png.js';
export type { ImageMark, Mark, NoteMark, Sheet, SymbolMark, TextMark } from './sheet.js';
export { previewOf } from './text/blocks.js';
export { columnsOf, leftToRight, linesOf, plainText, type TextLine } from './text/lines.js';
export type { Run } from './text/slices.js';
