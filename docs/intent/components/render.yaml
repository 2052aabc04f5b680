id: COMP-render
name: Rendering
description: Turns plain values into Markdown, text, SARIF and pictures. All escaping lives here.
paths: [src/render/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts, COMP-formats, COMP-graph, COMP-change, COMP-trace, COMP-queries, COMP-rules, COMP-gates]
dependency_policy:
  allowed_components: *allowed
