id: COMP-doors
name: Doors
description: The App, the Action, the command line, the viewer, the editor and agents. They gather input and show output.
paths: [src/app/**, src/action/**, src/cli/**, src/viewer/**, src/lsp/**, src/mcp/**, src/index.ts, editors/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats, COMP-code, COMP-contracts, COMP-graph, COMP-rules, COMP-gates, COMP-render, COMP-issues, COMP-review, COMP-github, COMP-authoring]
dependency_policy:
  allowed_components: *allowed
interfaces:
  consumes: [SCHEMA-REPORT-V1]
