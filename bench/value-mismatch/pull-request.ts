// Turns a short description into the two sides of a pull request.
import type { Texts } from '../../test/support/change.js';
import { replacing, type Files } from '../../test/support/repo.js';

export type Edit = [from: string, to: string];

export interface Sample {
  /** A native spec governs `src/` through its component, and a Spec Kit task names the file. OpenSpec has only words. */
  format: 'native' | 'spec-kit' | 'openspec';
  title: string;
  says: string;
  path: string;
  code: string;
  edit?: Edit;
  /** With OpenSpec, this edit is made in a proposal's delta. */
  specEdit?: Edit;
  /** The pull request also changes the code of another file. */
  touchesOther?: boolean;
}

const requirement = ({ title }: Sample, says: string): string => `### Requirement: ${title}\n${says}\n`;

function specFiles(sample: Sample, says: string): Texts {
  const { format, title, path } = sample;
  if (format === 'openspec')
    return { 'openspec/specs/product/spec.md': `# Product\n\n## Requirements\n\n${requirement(sample, says)}` };
  if (format === 'spec-kit') {
    return {
      '.specify/memory/constitution.md': '# Constitution\n',
      'specs/001-feature/spec.md': `# Feature Specification: ${title}\n\n## Requirements\n\n- **FR-001**: ${says}\n`,
      'specs/001-feature/tasks.md': `# Tasks\n\n- [ ] T001 Build it in ${path}\n`,
    };
  }
  return {
    'components/product.yaml': 'id: COMP-product\npaths: [src/**]\n',
    'intent/product/specs/SPEC-0001-feature.md': `---\nid: SPEC-0001\nstatus: approved\n---\n\n# ${title}\n\n## Acceptance Criteria\n\n- [ ] ${says}\n`,
  };
}

function editedSpec(sample: Sample, says: string): Texts {
  if (sample.format !== 'openspec') return specFiles(sample, says);
  return {
    'openspec/changes/adjust/proposal.md': '## Why\nThe old figure no longer fits.\n',
    'openspec/changes/adjust/specs/product/spec.md': `## MODIFIED Requirements\n\n${requirement(sample, says)}`,
  };
}

export function pullRequestOf(sample: Sample): { base: Texts; head: Files } {
  const { says, path, code, edit, specEdit, touchesOther } = sample;
  return {
    base: { ...specFiles(sample, says), [path]: `${code}\n`, 'src/banner.py': 'BANNER = "hello"\n' },
    head: {
      ...(edit && { [path]: replacing(...edit) }),
      ...(specEdit && editedSpec(sample, replacing(...specEdit)(says))),
      ...(touchesOther && { 'src/banner.py': replacing('hello', 'welcome') }),
    },
  };
}

export function sample(
  format: Sample['format'],
  [title, says]: [string, string],
  [path, code]: [string, string],
  change: Edit | Pick<Sample, 'edit' | 'specEdit' | 'touchesOther'>,
): Sample {
  return { format, title, says, path: `src/${path}`, code, ...(Array.isArray(change) ? { edit: change } : change) };
}
