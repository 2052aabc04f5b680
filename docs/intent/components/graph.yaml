id: COMP-graph
name: Graph
description: The nodes and edges of one tree.
paths: [src/graph/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats]
dependency_policy:
  allowed_components: *allowed
