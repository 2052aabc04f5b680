# The project under its own gates. The Action is the pull request's own copy, so that a change to it is tried too.
name: Intent
on:
  pull_request:
    types: [opened, synchronize, reopened, edited, ready_for_review]
  pull_request_review:
    types: [submitted, dismissed]
  merge_group:

permissions:
  contents: read
  checks: read
  statuses: read
  pull-requests: write
  actions: write

jobs:
  intent:
    name: ${{ (github.event_name == 'pull_request' || github.event_name == 'merge_group') && 'Intent' || 'Intent upkeep' }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./
        with:
          issues: false
