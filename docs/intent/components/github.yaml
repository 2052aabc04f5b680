id: COMP-github
name: GitHub
description: The only code that calls GitHub.
paths: [src/github/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review, COMP-analysis]
dependency_policy:
  allowed_components: *allowed
interfaces:
  consumes: [SCHEMA-REPORT-V1]
