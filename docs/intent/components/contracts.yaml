id: COMP-contracts
name: Contracts
description: The engines that find breaking changes.
paths: [src/contracts/**]
depends_on: &allowed [COMP-model, COMP-git, COMP-parsing, COMP-config, COMP-code]
dependency_policy:
  allowed_components: *allowed
