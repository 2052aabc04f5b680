# Releases the version in package.json.
name: Release
on: workflow_dispatch

permissions:
  contents: read

concurrency: release

jobs:
  ci:
    if: github.ref_name == github.event.repository.default_branch
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # with the tags, so that a version is released only once
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - run: npm ci --no-audit --no-fund
      - name: Tag and pack
        run: |
          git config user.name 'github-actions[bot]'
          git config user.email '41898282+github-actions[bot]@users.noreply.github.com'
          npm run release
          npm pack --pack-destination "$RUNNER_TEMP"
          node scripts/pack-extension.mjs "$RUNNER_TEMP/intent-gate.vsix"
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tag="v$(jq -r .version package.json)"
          gh auth setup-git
          git push --atomic origin "$tag" "+${tag%%.*}"
          gh release create "$tag" --verify-tag --generate-notes "$RUNNER_TEMP"/intent-gate-*.tgz "$RUNNER_TEMP/intent-gate.vsix"
