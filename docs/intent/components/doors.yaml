id: COMP-doors
name: Doors
description: The App, the Action, the viewer, the editor and agents. They gather input and show output.
paths: [src/app/**, src/action/**, src/viewer/**, src/lsp/**, src/mcp/**, src/index.ts, editors/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review, COMP-analysis, COMP-local, COMP-github, COMP-authoring]
dependency_policy:
  allowed_components: *allowed
interfaces:
  consumes: [SCHEMA-REPORT-V1]
