import { expect, test } from 'vitest';
import { vendorsOf } from '../../../src/analysis/explain/vendors.js';
import { decode } from '../../support/decode.js';

const supportOf = (hex) => vendorsOf(decode(hex).items[0].parsed.command);
const limitsFor = ({ have }, vendor) => have.find(({ vendors }) => vendors.includes(vendor))?.limits;

test('names a vendor once when its printers agree', () => {
  expect(supportOf('1b40')).toEqual({
    have: [
      {
        vendors: expect.arrayContaining(['Epson', 'Posiflex', 'HP', 'Bixolon', 'portable', 'Sunmi']),
        limits: [],
      },
    ],
    lack: [],
  });
});

test('names profiles where a vendor’s printers differ', () => {
  const support = supportOf('1d7630 00 0100 0100 ff');
  expect(limitsFor(support, 'portable-58')).toContain('x: 1-48');
  expect(limitsFor(support, 'portable-80')).toContain('x: 1-72');
});

test('states relations, and who lacks the command', () => {
  expect(limitsFor(supportOf('1d2a 01 01 00*8'), 'Epson')).toContain('x times y is at most 3072');
  expect(supportOf('1d564200').lack).toEqual(['Bixolon', 'portable', 'Cashino', 'Phomemo']);
});

test('tells the two forms of a barcode apart', () => {
  expect(limitsFor(supportOf('1d6b02 "400638133393" 00'), 'Epson')).toEqual(['m: 2']);
  expect(limitsFor(supportOf('1d6b43 0c "400638133393"'), 'Epson')).toEqual(['m: 67', 'n: 12-13']);
});
