id: COMP-code
name: Code
description: Facts from source files, such as imports, trace tags, numbers and secrets.
paths: [src/code/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-formats]
dependency_policy:
  allowed_components: *allowed
