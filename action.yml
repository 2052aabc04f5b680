name: Intent Gate
description: Checks each pull request against the specs that it serves, and opens the issues of an approved spec.
branding: { icon: check-square, color: blue }

inputs:
  token:
    description: Reads the repository, and writes the comment and the issues.
    default: ${{ github.token }}
  run-commands:
    description: >-
      Whether command gates run in the checkout. `auto` runs them on `pull_request` and `merge_group`, and `true` also on
      `pull_request_review`. They never run on a privileged event.
    default: auto
  junit:
    description: Test results as JUnit XML, from an earlier step of this job. Paths or globs, one on each line.
    default: ''
  wait-minutes:
    description: How long to wait for the CI checks that gates name, before the job fails as pending.
    default: '0'
  check-runs:
    description: Whether to write the `Intent` check runs too. It needs an App's token with `checks:write`.
    default: 'false'
  issues:
    description: Whether an approved spec opens issues.
    default: 'true'
  viewer:
    description: Whether to write the viewer as one HTML file, for `actions/upload-artifact`.
    default: 'false'

outputs:
  verdict:
    description: '`pass`, `fail` or `pending`.'
  json-path:
    description: The file that holds the report as JSON. Empty when the review could not run.
  sarif-path:
    description: The file that holds the report as SARIF. Empty when the review could not run.
  viewer-path:
    description: The viewer's HTML file. Empty unless `viewer` is true and the review ran.

runs:
  using: node24
  main: scripts/action.mjs
