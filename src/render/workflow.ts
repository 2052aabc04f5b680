export const WORKFLOW_PATH = '.github/workflows/intent.yml';
/** The name of a job that judges nothing, and so must not be the required one. */
export const UPKEEP_JOB = 'Intent upkeep';

export const JOB_NAME_LINES = [
  '# GitHub keeps one result for each event. So only these two give the verdict, and the others start it again.',
  `name: \${{ (github.event_name == 'pull_request' || github.event_name == 'merge_group') && 'Intent' || '${UPKEEP_JOB}' }}`,
];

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
  actions: write # lets a review or a comment start the pull request's job again

jobs:
  intent:
    ${JOB_NAME_LINES.join('\n    ')}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ${action}
`;
