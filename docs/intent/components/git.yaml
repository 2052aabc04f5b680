id: COMP-git
name: Git
description: Snapshots of a commit, a work tree or a folder, their changes, and fetching.
paths: [src/git/**]
depends_on: &allowed [COMP-model]
dependency_policy:
  allowed_components: *allowed
