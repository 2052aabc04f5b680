# The manifest that `intent serve --register` sends to GitHub.
name: Intent Gate
description: Checks each pull request against the specs that it serves.
public: false

default_permissions:
  actions: read # test results, from a workflow's artifact
  checks: write # the verdict, and the results of other CI
  contents: read # the code and the specs
  issues: write # the issues of an approved spec
  members: read # owners that are teams
  merge_queues: read
  metadata: read
  pull_requests: write # the review comment
  statuses: read # CI that reports commit statuses

default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - pull_request_review
  - push
  - repository
  - status
  - workflow_run
