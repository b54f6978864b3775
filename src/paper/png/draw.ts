// A sheet as dots.
import type { Bitmap } from '../../dissectors/spec/actions.js';
import { type Area, powerOnSettings } from '../../dissectors/spec/settings.js';
import { eachBox, eachRun } from '../bitmap.js';
import { overlap, turned, turnsOf, uprightOf, visiblePart } from '../../printer/geometry.js';
import { textMark } from '../marks.js';
import type { Mark, NoteMark, Sheet, TextMark } from '../sheet.js';
import { Canvas } from './canvas.js';
import { glyphOf, userGlyphOf } from './glyphs.js';

/** Paints a box that is measured in an upright mark. */
type Pen = (box: Area, isBlack?: boolean) => void;

const CAPTION_FONT = { width: 8, height: 16 };
const CAPTION_PITCH = 20;
const MAX_CAPTIONS = 8;
const DASH = 8;

const penFor = (canvas: Canvas, mark: Mark): Pen => {
  const part = visiblePart(mark);
  return (box, isBlack = true) => canvas.fill(overlap(turned(box, mark.turns, mark), part), isBlack);
};

function drawText(canvas: Canvas, mark: TextMark): void {
  const { font, style, pitch, scaleX, scaleY } = mark;
  const pen = penFor(canvas, mark);
  const whole = uprightOf(mark);
  const cell = { x: 0, y: 0, width: font.width * scaleX, height: font.height * scaleY };
  const turns = turnsOf(style.rotation / 90);
  if (style.reverse) pen(whole);
  else if (style.underline && !turns) pen({ ...whole, y: whole.height - style.underline });
  mark.cells.forEach((text, index) => {
    const shape = mark.shapes?.[index];
    if (text === ' ' && !shape) return;
    const glyph = shape ? userGlyphOf(shape, font, style) : glyphOf(text, font, style);
    const frame = { ...whole, x: index * pitch, width: turns ? cell.height : cell.width };
    eachRun(glyph, mark, cell, (run) => pen(turned(run, turns, frame), !style.reverse));
  });
}

/** Words of our own, centred in `box`, in small italics so that they are not taken for print. */
function drawCaption(
  canvas: Canvas,
  { model }: Sheet,
  label: string,
  box: Area,
  turns: Mark['turns'] = 0,
): void {
  const cells = Array.from(label);
  const mark = textMark(0, cells, CAPTION_FONT, { ...powerOnSettings(model), italic: true });
  const { width, height } = uprightOf({ ...box, turns });
  const centred = { ...mark, x: Math.max(0, width - mark.width) >> 1, y: (height - mark.height) >> 1 };
  drawText(canvas, { ...mark, ...turned(centred, turns, box), turns, clip: box });
}

function drawDashes(canvas: Canvas, { x, y, width, height }: Area): void {
  for (let at = 0; at < width; at += DASH * 2) {
    for (const edge of [y, y + height - 1])
      canvas.fill({ x: x + at, y: edge, width: Math.min(DASH, width - at), height: 1 });
  }
  for (let at = 1; at < height; at += DASH * 2) {
    for (const edge of [x, x + width - 1])
      canvas.fill({ x: edge, y: y + at, width: 1, height: Math.min(DASH, height - at) });
  }
}

/** What has no place on the paper is written under it. */
function captionsOf({ marks, notices }: Sheet): string[] {
  const isEvent = (mark: Mark): mark is NoteMark => mark.kind === 'pulse' || mark.kind === 'beep';
  const events = marks.filter(isEvent).map(({ label }) => label);
  if (events.length > MAX_CAPTIONS)
    events.splice(MAX_CAPTIONS, Infinity, `and ${events.length - MAX_CAPTIONS} more`);
  return [...events, ...notices].map((label) => `[${label}]`);
}

export function draw(sheet: Sheet): Bitmap {
  const { width, height } = sheet;
  const captions = captionsOf(sheet);
  const canvas = new Canvas(width, height + captions.length * CAPTION_PITCH);
  for (const mark of sheet.marks) {
    const part = visiblePart(mark);
    if (mark.kind === 'text') drawText(canvas, mark);
    else if (mark.kind === 'image' || mark.kind === 'symbol')
      eachBox(mark, (box) => canvas.fill(overlap(box, part)));
    else if (mark.kind === 'cut') drawDashes(canvas, { ...mark, height: 1 });
    else if (mark.kind === 'unknown') {
      drawDashes(canvas, part);
      drawCaption(canvas, sheet, mark.label, part, mark.turns);
    }
  }
  canvas.fill({ x: 0, y: height, width, height: canvas.height }, false);
  captions.forEach((label, index) =>
    drawCaption(canvas, sheet, label, {
      x: 0,
      y: height + index * CAPTION_PITCH,
      width,
      height: CAPTION_PITCH,
    }),
  );
  return canvas;
}
