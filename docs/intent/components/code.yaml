id: COMP-code
name: Code
description: Facts from source files, such as imports, trace tags, numbers and secrets.
paths: [src/code/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config]
dependency_policy:
  allowed_components: *allowed
