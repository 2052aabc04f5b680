id: COMP-render
name: Rendering
description: Turns plain values into Markdown, text, SARIF and pictures. All escaping lives here.
paths: [src/render/**]
depends_on: &allowed [COMP-model, COMP-formats, COMP-code, COMP-graph]
dependency_policy:
  allowed_components: *allowed
