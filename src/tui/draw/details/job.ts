// The details pane's content when a job's heading is selected.
import { grouped } from '../../../common/format.js';
import type { ItemIndex } from '../../store/item-index.js';
import { findingTitle, formatSeconds, jobTitle } from '../format.js';
import type { StyledLine } from '../line.js';
import { STYLES } from '../styles.js';
import { labelled } from './labelled.js';

const MAX_FINDINGS = 8;

export function jobLines(itemIndex: ItemIndex, index: number, width: number): StyledLine[] {
  const { entries, findings } = itemIndex;
  const section = itemIndex.sectionAt(index);
  const { info } = entries.flowAt(index).streamIndex.stream;
  const [from, to] = [entries.placeAt(section.first).time, entries.placeAt(section.end - 1).time];
  const found: StyledLine[] = [];
  for (
    let at = findings.seek(section.first, 1, 'warning');
    at !== undefined && at < section.end && found.length < MAX_FINDINGS;
    at = findings.seek(at + 1, 1, 'warning')
  )
    found.push(
      ...itemIndex
        .findingsAt(at)
        .slice(0, 1)
        .map((finding): StyledLine => [...findingTitle(finding), [` at ${finding.offset}`, STYLES.dim]]),
    );
  const device = [info.identity?.maker, info.identity?.model].filter(Boolean).join(' ');
  return [
    [
      [`Job ${grouped(section.job)}  `, STYLES.bold],
      [jobTitle(itemIndex, section), STYLES.text],
    ],
    ...labelled('Findings', found.length > 0 ? found : [[['no errors or warnings']]], width),
    ...labelled(
      'Time',
      from === null || to === null ? [] : [[[`${formatSeconds(from)} s to ${formatSeconds(to)} s`]]],
      width,
    ),
    ...labelled('Stream', [[[`${info.id}: ${info.label}${device && `, ${device}`}`]]], width),
  ];
}
