import type { Intent } from '../graph/intent.js';
import { CONFIG_PATH } from '../model/config.js';
import { builtInTemplate, ownTemplatePath, TEMPLATE_FOLDER } from './templates.js';
import type { NewFile } from './write.js';

export const WORKFLOW_PATH = '.github/workflows/intent.yml';
export const ACTION_PLACEHOLDER = 'OWNER/intent-gate@v0';

const CONFIG = `version: "1.0"

# \`report\` says what would block, and passes. It is for a trial.
mode: enforce

# Globs of files that hold no specs, and of code that needs none.
ignore: []
exempt: []

# The level of a rule: block, warn, info or off. For example, \`code-without-spec: block\`.
rules: {}
`;

export const workflowText = (action: string, branch: string): string => `name: Intent
on:
  pull_request:
    types: [opened, synchronize, reopened, edited, ready_for_review, labeled, closed]
  pull_request_review:
    types: [submitted, dismissed]
  merge_group:
  issue_comment:
  push:
    branches: [${/^[\w./-]+$/.test(branch) ? branch : JSON.stringify(branch)}]

permissions:
  contents: read
  checks: read # gates that wait for other CI
  statuses: read
  pull-requests: write # the comment
  issues: write # the issues of an approved spec
  actions: write # lets a command in a comment start the review again

jobs:
  intent:
    # A comment's or a push's job is no verdict, so it has another name than the required one.
    name: \${{ (github.event_name == 'issue_comment' || github.event_name == 'push') && 'Intent upkeep' || 'Intent' }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ${action}
        with:
          run-commands: true
`;

/** The config, the templates and the workflow. A config under another spelling counts as being there. */
export function initFiles({ configFile, snapshot }: Intent, options: { action: string; branch: string }): NewFile[] {
  // Ours would hide the templates that the repository already has.
  const kinds = (['spec', 'adr', 'risk', 'rollout'] as const).filter(
    (kind) => !ownTemplatePath(snapshot, kind)?.startsWith('templates/'),
  );
  return [
    { path: configFile.exists ? configFile.path : CONFIG_PATH, content: CONFIG },
    ...kinds.map((kind) => ({ path: `${TEMPLATE_FOLDER}/${kind}.md`, content: builtInTemplate(kind) })),
    { path: WORKFLOW_PATH, content: workflowText(options.action, options.branch) },
  ];
}
