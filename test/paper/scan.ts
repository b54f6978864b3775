// Reads dots back with zxing, an independent scanner.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';

const wasm = createRequire(import.meta.url).resolve('zxing-wasm/reader/zxing_reader.wasm');
prepareZXingModule({ overrides: { wasmBinary: readFileSync(wasm) } });

/** The paper's own margin, which the PNG leaves out. */
const MARGIN = 40;

/** Each row is a string with `#` for black. */
export function scanRows(rows, options = {}) {
  const [width, height] = [rows[0].length + 2 * MARGIN, rows.length + 2 * MARGIN];
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  rows.forEach((row, y) => {
    for (let x = row.indexOf('#'); x >= 0; x = row.indexOf('#', x + 1)) {
      const at = ((y + MARGIN) * width + x + MARGIN) * 4;
      data.fill(0, at, at + 3);
    }
  });
  return readBarcodes({ data, width, height }, { textMode: 'Plain', ...options });
}
