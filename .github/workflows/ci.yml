name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    # All that a fresh machine with Node needs to pass.
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm test
      - run: npm run lint
      - run: npm run typecheck
      - run: npm run api -- --check
      - name: A change to a package comes with a changeset
        if: github.event_name == 'pull_request' && github.head_ref != 'changeset-release/main'
        env:
          BASE: ${{ github.base_ref }}
        run: npm run -s pnpm -- exec changeset status --since "origin/$BASE"

  system:
    # The public data sets may not be redistributed, so the repository variable RONDO_DATA_URL names a tar.gz of your
    # own copy. Without it, as in a fork, all that needs no data still runs. Network namespaces need a privileged
    # container.
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      options: --privileged
    timeout-minutes: 90
    env:
      RONDO_DATA: /tmp/rondo-data
      RONDO_DATA_URL: ${{ vars.RONDO_DATA_URL }}
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Everything
        if: env.RONDO_DATA_URL != ''
        shell: bash
        run: |
          mkdir "$RONDO_DATA"
          curl -fsSL "$RONDO_DATA_URL" | tar -xz -C "$RONDO_DATA"
          bash .ci/run
      - name: Everything that needs no public data
        if: env.RONDO_DATA_URL == ''
        run: |
          echo '::notice::RONDO_DATA_URL is not set, so the tests that read the public data are left out.'
          bash .ci/run --without-data
