name: Tests and app

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  system:
    name: ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Linux at hand, since an app needs a C library as new as its builder's.
          - runner: ubuntu-22.04
            python: dupfinder-env/venv/bin/python
            package: dist/*.deb
          - runner: windows-latest
            python: dupfinder-env/venv/Scripts/python.exe
            package: dist/*-setup.exe
          - runner: macos-latest
            python: dupfinder-env/venv/bin/python
            package: dist/*.dmg
    defaults:
      run:
        shell: bash
    env:
      PYTHON: ${{ matrix.python }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"

      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends fonts-dejavu-core xauth xdotool xvfb \
            libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libwayland-client0 \
            libwayland-cursor0 libwayland-egl1 libx11-xcb1 libxcb-cursor0 libxcb-glx0 \
            libxcb-icccm4 libxcb-keysyms1 libxcb-randr0 libxcb-shape0 libxcb-sync1 \
            libxcb-xfixes0 libxkbcommon-x11-0
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --no-progress -y

      - name: Test
        run: python run.py test -q -rs
      - name: Build the app
        if: ${{ !cancelled() }}
        id: build
        run: python run.py app

      - name: Install the package and try it
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os == 'Linux' }}
        run: |
          sudo apt-get install -y ./dist/*.deb
          xvfb-run --auto-servernum "$PYTHON" packaging/check_app.py /usr/bin/dupfinder
      - name: Run the installer and try the app, with the real Recycle Bin
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os == 'Windows' }}
        shell: pwsh
        run: |
          Start-Process (Get-Item dist/*-setup.exe).FullName -ArgumentList /S -Wait
          $app = "$env:LOCALAPPDATA/Programs/dupfinder/dupfinder-cli.exe"
          & $env:PYTHON packaging/check_app.py --real-trash $app
      - name: Try the app, with the real Trash
        if: ${{ !cancelled() && steps.build.outcome == 'success' && runner.os == 'macOS' }}
        run: |
          "$PYTHON" packaging/check_app.py --real-trash dist/dupfinder.app/Contents/MacOS/dupfinder-cli

      - uses: actions/upload-artifact@v4
        with:
          name: dupfinder-${{ runner.os }}
          path: ${{ matrix.package }}
          if-no-files-found: error
