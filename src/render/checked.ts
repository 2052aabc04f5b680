import { nounOf } from '../model/nouns.js';
import type { Report } from '../model/report.js';
import { plural } from '../model/words.js';

/** As their makers spell them. Other formats, and a mix, go unnamed. */
const SPELLINGS = new Map([
  ['openspec', 'OpenSpec'],
  ['spec-kit', 'Spec Kit'],
  ['kiro', 'Kiro'],
  ['bmad', 'BMAD'],
  ['gherkin', 'Gherkin'],
  ['openfasttrace', 'OpenFastTrace'],
]);

/** One line on what was read, so that "nothing wrong" cannot be mistaken for "nothing read". */
export function checkedLine({ checked }: Pick<Report, 'checked'>): string {
  const { files, against, of, specs, formats, test_results: results } = checked;
  const kind = (formats.length === 1 && SPELLINGS.get(formats[0]!)) || '';
  const isWhole = of !== 'requirement' && of !== 'task';
  const targets = `${plural(against, nounOf(of))}${isWhole ? '' : ` in ${plural(specs, `${kind} spec`.trim())}`}`;
  const what = against > 0 ? ` against ${targets}` : ', and found no requirement in force to hold them against';
  return `Checked ${plural(files, 'changed file')}${what}${results === undefined ? '' : `, with ${plural(results, 'test result')}`}.`;
}
