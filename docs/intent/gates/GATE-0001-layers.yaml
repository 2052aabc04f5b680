id: GATE-0001
status: active
applies_to:
  - node_type: component
enforced_by:
  kind: builtin
  rule: dependency-check
policy:
  mode: block
docs:
  summary: A layer imports only the layers that it lists
