name: Test and build

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      - if: runner.os == 'Linux'
        run: |
          # Ubuntu forbids the namespaces that Chromium's sandbox needs, to programs that it has not installed.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          .ci/run
      - if: runner.os == 'macOS'
        run: |
          npm test
          npx install-electron
          npx playwright test --project=electron
      # Most other tests make their faults and hooks with the tools of a POSIX system.
      - if: runner.os == 'Windows'
        shell: bash
        run: |
          npm ci --ignore-scripts
          npm run build
          npx playwright test --config=e2e/windows
          npx install-electron
          npx playwright test --project=electron --grep="$JOURNEYS"
        env:
          JOURNEYS: open, drag, conflict|Electron archive|native dialogs|native menus

      - run: npm run package
        env:
          # There is no certificate to sign with.
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - uses: actions/upload-artifact@v4
        with:
          name: respin-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.deb
            release/*.tar.gz
