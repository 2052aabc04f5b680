id: COMP-rules
name: Rules
description: One file for each rule, listed in one table.
paths: [src/rules/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries]
dependency_policy:
  allowed_components: *allowed
