id: COMP-github
name: GitHub
description: The only code that calls GitHub.
paths: [src/github/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-graph, COMP-gates, COMP-render, COMP-issues, COMP-review]
dependency_policy:
  allowed_components: *allowed
interfaces:
  consumes: [SCHEMA-REPORT-V1]
