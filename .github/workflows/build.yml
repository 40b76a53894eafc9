name: Test and package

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
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 75
    env:
      BENCHLINE_OFFICIAL_ELECTRON: '1'
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - if: runner.os == 'Linux'
        # Ubuntu forbids the user namespaces that Chromium's sandbox and bwrap need.
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth socat libgtk-3-0t64 libnss3 libasound2t64 libgbm1 libxss1 libxtst6
          sudo apt-get install -y --no-install-recommends wine wine64 bubblewrap binutils poppler-utils
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - if: runner.os == 'macOS'
        run: brew install socat
      - if: runner.os == 'Linux'
        # With the installed .deb, the newest Node, and Windows' Node under Wine.
        run: bash .ci/run
      - if: runner.os != 'Linux'
        run: npm test
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: benchline-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb
