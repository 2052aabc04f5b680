version: '1.0'
paths:
  components: docs/intent/components/
  intent: docs/intent/specs/
  interfaces: docs/intent/interfaces/
  gates: docs/intent/gates/
ignore: [bench/**, test/**]
