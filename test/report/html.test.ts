import { expect, test } from 'vitest';
import { markup } from '../../src/report/html.js';

test('values stay text, in content and in attributes', () => {
  const value = `<a href='x'>"&`;
  const escaped = '&#60;a href=&#39;x&#39;&#62;&#34;&#38;';
  expect(markup`<p title="${value}">${value}</p>`.source).toBe(`<p title="${escaped}">${escaped}</p>`);
});

test('controls and overrides of direction are spelled out', () => {
  expect(markup`${'\x1b\u202e'}`.source).toBe('\\x1b\\u202e');
});

test('templates and lists nest, and what is absent leaves nothing', () => {
  expect(markup`<ul>${[0, '<'].map((each) => markup`<li>${each}`)}${false}${undefined}</ul>`.source).toBe(
    '<ul><li>0<li>&#60;</ul>',
  );
});
