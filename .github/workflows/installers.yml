name: Installers

on:
  push:
    branches: [main]
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

# Linux runs in Debian 12, whatever the runner is: the .deb needs a C library as new as the one it was built with.
jobs:
  tests:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, container: "python:3.11-bookworm" }
          - { os: windows-latest }
          - { os: macos-latest }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes
      - run: python tools/dev.py package

      - name: Install and try the .deb
        if: runner.os == 'Linux'
        run: |
          apt-get update
          apt-get install -y --no-install-recommends xdotool weston
          .venv/bin/python packaging/deb_trial.py dist/mechdesk_*.deb

      - name: Install, try and uninstall the Windows program
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\Mechdesk"
          Start-Process (Get-Item dist\mechdesk-*-setup.exe).FullName -ArgumentList /S -Wait
          .venv\Scripts\python packaging\smoke.py "$folder\mechdesk.exe"
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          .venv\Scripts\python packaging\windows_pipes.py "$folder\mechdesk.exe"
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process "$folder\uninstall.exe" -ArgumentList /S -Wait
          if (Test-Path "$folder\mechdesk.exe") { throw "The uninstaller left the program behind" }

      - name: Try the app bundle
        if: runner.os == 'macOS'
        run: .venv/bin/python packaging/smoke.py dist/Mechdesk.app/Contents/MacOS/mechdesk

      - uses: actions/upload-artifact@v4
        with:
          name: mechdesk-${{ runner.os }}
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.zip
