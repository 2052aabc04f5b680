id: COMP-queries
name: Queries
description: The questions that the graph answers.
paths: [src/queries/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace]
dependency_policy:
  allowed_components: *allowed
