id: COMP-authoring
name: Authoring
description: init, new, fmt and bootstrap.
paths: [src/authoring/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review]
dependency_policy:
  allowed_components: *allowed
