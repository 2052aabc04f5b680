id: COMP-issues
name: Issue plan
description: Turns a spec into a plan of issues, as a plain value.
paths: [src/issues/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render]
dependency_policy:
  allowed_components: *allowed
