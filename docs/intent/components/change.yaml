id: COMP-change
name: Change
description: What differs between two trees.
paths: [src/change/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph]
dependency_policy:
  allowed_components: *allowed
