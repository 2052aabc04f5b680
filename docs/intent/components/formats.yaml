id: COMP-formats
name: Formats
description: One reader for each spec format.
paths: [src/formats/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code, COMP-contracts]
dependency_policy:
  allowed_components: *allowed
