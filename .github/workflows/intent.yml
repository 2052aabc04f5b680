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

jobs:
  intent:
    name: Intent
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./
        with:
          issues: false
