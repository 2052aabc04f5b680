id: COMP-review
name: Review
description: The pipeline from two snapshots to a Report. It knows nothing of GitHub.
paths: [src/review/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues]
dependency_policy:
  allowed_components: *allowed
interfaces:
  provides: [SCHEMA-REPORT-V1]
