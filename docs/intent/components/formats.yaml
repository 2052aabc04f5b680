id: COMP-formats
name: Formats
description: One reader for each spec format, the shared Markdown outline, and the parse cache.
paths: [src/formats/**]
depends_on: &allowed [COMP-model, COMP-git]
dependency_policy:
  allowed_components: *allowed
