id: COMP-analysis
name: Analysis
description: The work that a bot does on a mirror of a repository. It holds no token, so it can run in another process.
paths: [src/analysis/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review]
dependency_policy:
  allowed_components: *allowed
