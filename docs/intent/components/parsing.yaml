id: COMP-parsing
name: Parsing
description: Markdown, YAML and JSON with line numbers, and the parse cache.
paths: [src/parsing/**]
depends_on: &allowed [COMP-model, COMP-git]
dependency_policy:
  allowed_components: *allowed
