import ReceiptPrinterEncoder from '@point-of-sale/receipt-printer-encoder';
import receiptline from 'receiptline';
import { describe, expect, test } from 'vitest';
import { textOf } from '../../paper/paper.js';
import { decode } from '../../support/decode.js';
import { CUT, dither, faults, healthy, loudIn, raster } from '../cases.js';

const once = (traffic, profile?) => loudIn(traffic, profile).map(({ rule }) => rule);

describe('ESC/POS on a Star', () => {
  faults('wrong-language', [
    ['a cut', '1b40 "Tea" 0a 1d564103 0a', /prints "VA" in place of GS V/, 'star-line'],
    ['a feed that cuts', '1b40 1b6101 "Tea" 0a 1b6100 1b6401', /takes ESC d .* for "Cut"/, 'star-prnt'],
    ['bold', '1b4501 "Tea" 1b4500 0a', /takes ESC E .* for "Bold on"/, 'star-line'],
    ['a code page', '1b40 1b7400 "Tea" 0a', /drops ESC t/, 'star-line'],
    ['a drawer pulse', '1b40 1b70303c78', /ESC p \(Drawer pulse\)/, 'star-line'],
    ['FS, which opens the drawer', '1b40 1c2e "Tea" 0a', /Open drawer 1/, 'star-line'],
    ['a status poll', '100401 100404', /DLE EOT/, 'star-line'],
    ['one cut in a job for Star', '1b1d6101 "Tea" 0a 1d5600 0a', /prints "V"/, 'star-line'],
    [
      'a receipt with no fonts to print it',
      `1b40 1b6101 "Tea" 0a ${CUT}`,
      /ESC\/POS.*prints nothing/,
      'star-graphic',
    ],
    ['plain text', '1b40 "Tea" 0a "Toast" 0a', /no fonts.*"Tea"/, 'star-graphic'],
    ['text in raster mode', '1b2a7241 62 0100 ff "Tea" 1b2a7242', /only pictures/, 'star-line'],
    ['Line Mode', '1b40 1b1e4600 1b1d6101 "Tea" 0a 1b6403', /--profile star-line/, 'star-graphic'],
    ['raster mode', '1b2a7241 62 0100 ff 62 0100 ff 1b2a7242', /--profile star-graphic/, 'star-prnt'],
    ['a label', '"^XA^FDTea^FS^XZ"', /ZPL.*not Star Line Mode/, 'star-line'],
  ]);

  healthy([
    ['one probe before a job', '100401 1b40 1b1d6101 "Tea" 0a 1b6403', 'star-line'],
    ['a poll of the status port', '32 00*50', 'star-line'],
    ['the same with no fonts', '32 00*50', 'star-graphic'],
  ]);

  test('the paper shows what the Star prints', () => {
    expect(textOf('1d2111 "Tea" 0a 1d564103 0a', 'star-line').join('\n')).toMatch(/!Tea\s+VA/);
  });

  test('it is named once for each job, whatever resets and pixels are in it', () => {
    const job = `1b40 1d4201 "Tea" 0a 1b40 ${raster(4, 2, '1b40 1d00 1b40 1b62')} 1d4200 ${CUT} 1b70001919`;
    expect(once(job, 'star-graphic')).toEqual(['wrong-language']);
    expect(once(`1b40 1d4201 "Tea" 0a 1b40 1d4200 ${CUT} `.repeat(2), 'star-line')).toHaveLength(2);
  });

  test('a fault in the next job, which is for Star, is not hidden', () => {
    const job = `1b40 "Tea" 0a ${CUT} 0a 1b40 1b1d6107`;
    expect(once(job, 'star-line')).toEqual(['wrong-language', 'range']);
  });
});

describe('Star traffic on an ESC/POS printer', () => {
  faults('wrong-language', [
    ['a barcode', '1b40 1b62 33 32 31 30 "400638133393" 1e', /--profile star-line/],
    ['a band', `1b40 1b30 1b58 0800 ${dither(24)} 0a 1b7a01`, /--profile star-line/],
    ['a picture of StarPRNT', '1b1d53 01 0100 0100 00 ff', /StarPRNT.*--profile star-prnt\./, 'epson'],
    ['a code page and a cut', '1b40 1b1d7404 "Tea" 0a 1b6403', /Star Line Mode/],
    ['polls', '1b0601 1b0601', /Star/],
  ]);

  healthy([
    ['Star’s code page in an ESC/POS job', `1b40 1b1d7404 "Tea" 0a 1b6403 ${CUT}`],
    ['a probe before any command', `1b0601 1b6101 "Tea" 0a ${CUT}`],
    ['CAN as a precaution', `1b40 18 "Tea" 0a 1b6403 ${CUT}`],
  ]);

  test('a raster job longer than the look-ahead is named once, though its pixels spell ESC @', () => {
    const row = `62 4800 1b40 1d5600 ${dither(67)} `;
    expect(once(`1b2a7241 ${row.repeat(4000)} 1b2a7242`)).toEqual(['wrong-language']);
  });
});

describe('what libraries write for Star', () => {
  const document = `^^Café\n{border:line}\n|Tea | "2.50"|\n{code:Order 50%; option:code128,2,40,hri}\n{code:Tea; option:qrcode}\n=\nNext`;
  const lines = (command, encoding = 'cp437', text = document) =>
    Buffer.from(receiptline.transform(text, { command, encoding, cpl: 48, cutting: true }), 'binary');
  const encoded = (printerModel) =>
    new ReceiptPrinterEncoder({ printerModel })
      .initialize()
      .bold(true)
      .line('Tea')
      .barcode('4006381333931', 'ean13')
      .qrcode('Tea')
      .cut()
      .encode();

  test.each([
    ['receiptline', 'star-line', lines('starlinesbcs')],
    ['receiptline', 'star-prnt', lines('starsbcs')],
    ['receiptline in Japanese', 'star-prnt', lines('starmbcs', 'cp932', '{border:line}\n|ありがとう|')],
    ['receiptline in Chinese', 'star-line', lines('starlinembcs2', 'cp936', '谢谢惠顾 欢迎再来')],
    ['receiptline', 'star-graphic', lines('stargraphic')],
    ['receipt-printer-encoder', 'star-line', encoded('star-tsp650ii')],
    ['receipt-printer-encoder', 'star-prnt', encoded('star-mc-print2')],
  ])('%s is quiet under %s, which the union names once', (_, profile, job) => {
    expect(decode(job, { profile }).loud).toEqual([]);
    expect(loudIn(job)).toMatchObject([{ rule: 'wrong-language', hint: expect.stringContaining(profile) }]);
  });
});
