id: COMP-model
name: Model
description: Types, schemas and small pure helpers. It does no I/O.
paths: [src/model/**]
depends_on: &allowed []
dependency_policy:
  allowed_components: *allowed
