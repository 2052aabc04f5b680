import { CHANGE_LEVELS, type ChangeLevel, type ContractChange } from '../model/contract.js';
import { plural } from '../model/words.js';
import { codeSpan, oneLine, prose } from './escape.js';

const HEADINGS: Record<ChangeLevel, string> = { breaking: 'Breaking', risky: 'Risky', safe: 'Safe' };

function sections(changes: readonly ContractChange[]): [heading: string, changes: ContractChange[]][] {
  return CHANGE_LEVELS.map((level): [string, ContractChange[]] => [
    HEADINGS[level],
    changes.filter((change) => change.level === level),
  ]).filter(([, listed]) => listed.length > 0);
}

function summary(changes: readonly ContractChange[]): string {
  if (changes.length === 0) return 'No changes.';
  const [breaking, risky, safe] = CHANGE_LEVELS.map(
    (level) => changes.filter((change) => change.level === level).length,
  );
  return `${breaking ? plural(breaking, 'breaking change') : 'No breaking changes'}, ${risky} risky, ${safe} safe.`;
}

/** The breaks come last, where a terminal leaves them in view. */
export function compatText(changes: readonly ContractChange[]): string {
  const blocks = sections(changes).map(([heading, listed]) =>
    [
      heading,
      ...listed.map(
        ({ path, line, message, rule }) => `  ${oneLine(`${path}:${line}`)}  ${oneLine(message)}  [${rule}]`,
      ),
    ].join('\n'),
  );
  return [...blocks.reverse(), summary(changes)].join('\n\n');
}

export function compatMarkdown(changes: readonly ContractChange[]): string {
  const blocks = sections(changes).map(([heading, listed]) =>
    [
      `### ${heading}\n`,
      ...listed.map(({ path, line, message }) => `- ${prose(message)} (${codeSpan(`${path}:${line}`)})`),
    ].join('\n'),
  );
  return [summary(changes), ...blocks].join('\n\n');
}
