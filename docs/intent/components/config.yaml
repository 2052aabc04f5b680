id: COMP-config
name: Config
description: The config file and CODEOWNERS.
paths: [src/config/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing]
dependency_policy:
  allowed_components: *allowed
