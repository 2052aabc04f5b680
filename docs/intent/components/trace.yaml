id: COMP-trace
name: Trace
description: The links between requirements, code and tests.
paths: [src/trace/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change]
dependency_policy:
  allowed_components: *allowed
