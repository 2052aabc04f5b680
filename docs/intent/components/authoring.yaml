id: COMP-authoring
name: Authoring
description: init, new, fmt and bootstrap.
paths: [src/authoring/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-code, COMP-contracts, COMP-graph, COMP-gates, COMP-render]
dependency_policy:
  allowed_components: *allowed
