id: COMP-gates
name: Gates
description: One file for each kind of gate, listed in one table.
paths: [src/gates/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-code, COMP-contracts, COMP-graph]
dependency_policy:
  allowed_components: *allowed
