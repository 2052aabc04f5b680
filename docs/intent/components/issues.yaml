id: COMP-issues
name: Issue plan
description: Turns a spec into a plan of issues, as a plain value.
paths: [src/issues/**]
depends_on: &allowed [COMP-model, COMP-formats, COMP-graph, COMP-render]
dependency_policy:
  allowed_components: *allowed
