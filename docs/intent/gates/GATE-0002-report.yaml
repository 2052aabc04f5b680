id: GATE-0002
status: active
applies_to:
  - node: SCHEMA-REPORT-V1
enforced_by:
  kind: builtin
  rule: compat
  config:
    rules:
      output-property-removed: breaking
policy:
  mode: block
protects: [scripts/schemas.ts]
docs:
  summary: A program that reads the Report keeps working
