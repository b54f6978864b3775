import type { AnalysisSink } from '../../analysis/decoding-sink.js';
import { findingRecord, itemRecord } from '../../decoder/describe/records.js';
import type { LineWriter } from './stdout.js';

/** JSON allows these characters unescaped, but a terminal or a line reader may act on them. */
const UNSAFE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

export const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Every item and finding as one line of JSON. */
export const jsonListing = (out: Pick<LineWriter, 'line'>): AnalysisSink => ({
  item: (item) => out.line(toJson(itemRecord(item))),
  finding: (finding) => out.line(toJson(findingRecord(finding))),
});
