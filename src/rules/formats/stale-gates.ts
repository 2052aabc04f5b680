import { parseJson } from '../../parsing/data.js';
import { SPEC_GUARD } from '../../formats/spec-guard/sections.js';
import { isRecord } from '../../parsing/yaml.js';
import { readText } from '../../git/snapshot.js';
import { quoted, type Problem } from '../../model/finding.js';
import type { Rule } from '../rule.js';

const SPEC_FILE = /(?<=\.spec-guard\/)specs\/([^/]+)\.md$/;

/** Spec Guard itself goes by modification times, which git does not keep. */
export const staleGates: Rule = {
  name: `${SPEC_GUARD}/stale-gates`,
  firesWhen: 'A spec changes, and its file in `runs/` does not.',
  why: 'The recorded results are those of an earlier text.',
  level: 'info',
  group: 'graph',
  async onChange({ base, head, diff }) {
    const problems: Problem[] = [];
    for (const { after: spec, isStatusOnly } of diff.changed) {
      if (spec.format !== SPEC_GUARD || spec.type !== 'spec' || isStatusOnly || !SPEC_FILE.test(spec.path)) continue;
      const runFile = spec.path.replace(SPEC_FILE, 'runs/$1-run.json');
      const isUntouched = (path: string): boolean => base.snapshot.files.get(path) === head.snapshot.files.get(path);
      if (isUntouched(spec.path) || !isUntouched(runFile)) continue;
      const run = parseJson((await readText(head.snapshot, runFile)) ?? '');
      if (!isRecord(run) || !Array.isArray(run.gatesPassed) || run.gatesPassed.length === 0) continue;
      problems.push({
        message: `${quoted(spec.id)} changed after its gates were confirmed.`,
        fix: `Confirm them again, and commit ${quoted(runFile)}.`,
        path: spec.path,
        line: spec.line,
        node: spec.id,
      });
    }
    return problems;
  },
};
