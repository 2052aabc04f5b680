id: COMP-gates
name: Gates
description: One file for each kind of gate, listed in one table.
paths: [src/gates/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules]
dependency_policy:
  allowed_components: *allowed
