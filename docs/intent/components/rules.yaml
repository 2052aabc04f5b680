id: COMP-rules
name: Rules
description: One file for each rule, listed in one table.
paths: [src/rules/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-code, COMP-graph]
dependency_policy:
  allowed_components: *allowed
