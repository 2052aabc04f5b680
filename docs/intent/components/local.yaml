id: COMP-local
name: Local
description: What the doors on a developer's machine share.
paths: [src/local/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review]
dependency_policy:
  allowed_components: *allowed
