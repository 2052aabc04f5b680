id: COMP-cli
name: Command line
description: The last door. It starts the others, and none imports it.
paths: [src/cli/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review, COMP-analysis, COMP-local, COMP-github, COMP-authoring, COMP-doors]
dependency_policy:
  allowed_components: *allowed
interfaces:
  consumes: [SCHEMA-REPORT-V1]
