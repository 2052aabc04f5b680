import { FORMATS } from '../../formats/index.js';
import type { Rule } from '../rule.js';

const SHARED_CHECKS: Record<string, Pick<Rule, 'firesWhen' | 'why'>> = {
  'duplicate-id': { firesWhen: 'An id is defined twice.', why: 'A link or a citation must mean one thing.' },
  'unresolved-reference': {
    firesWhen: 'An id is cited and not defined.',
    why: 'The trace from a requirement to its work stops at a broken citation.',
  },
};

/** The checks that readers run themselves, as rules. */
export const READER_CHECKS: Rule[] = FORMATS.flatMap((format) =>
  Object.entries(format.checks ?? {}).map(([check, declared]): Rule => ({
    name: `${format.name}/${check}`,
    group: 'graph',
    firesWhen: `A file in the format \`${format.name}\` fails its check \`${check}\`.`,
    why: `The format \`${format.name}\` asks for this, and the tools and agents that work from its files rely on it.`,
    ...SHARED_CHECKS[check],
    ...(typeof declared === 'string' ? { level: declared } : declared),
  })),
);
