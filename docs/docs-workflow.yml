# Copy this to .github/workflows/chdoc.yml, or run `npx chdoc init --workflow`.
# It needs chdoc among the project's dev dependencies.
name: Docs

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - uses: actions/cache@v6
        with:
          path: .chdoc-cache
          key: chdoc-${{ matrix.shard }}-${{ github.sha }}
          restore-keys: chdoc-${{ matrix.shard }}-
      - name: The engine's examples and content/
        run: >
          npx chdoc verify --shard ${{ matrix.shard }}/${{ strategy.job-total }}
          --reporter github --reporter html=report.html --reporter junit=report.xml
      # For hand-written pages, uncomment this step and name their folder.
      # - name: Hand-written pages
      #   if: ${{ !cancelled() }}
      #   run: >
      #     npx chdoc verify docs --shard ${{ matrix.shard }}/${{ strategy.job-total }}
      #     --reporter github --reporter html=report.pages.html --reporter junit=report.pages.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: examples-${{ matrix.shard }}
          path: report.*

  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      # Only new findings fail, once `npx chdoc lint --accept` has recorded the present ones.
      - run: npx chdoc lint --reporter github
      # For hand-written pages, uncomment this step and name their folder.
      # - name: Lint hand-written pages
      #   if: ${{ !cancelled() }}
      #   run: npx chdoc lint docs --reporter github
      - run: npx chdoc build --out site
      - uses: actions/upload-artifact@v7
        with:
          name: reference
          path: site
