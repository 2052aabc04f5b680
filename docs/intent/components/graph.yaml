id: COMP-graph
name: Graph
description: The intent graph, its diff, and the questions that it answers.
paths: [src/graph/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-code, COMP-contracts]
dependency_policy:
  allowed_components: *allowed
