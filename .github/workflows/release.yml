# Builds the extension and the command for each platform, and drafts a release of a version tag.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Linked on Debian 12, the files need glibc 2.34. On the runner itself they would need more.
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-gnu, container: "rust:1-bookworm" }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu, container: "rust:1-bookworm" }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
          - { runner: macos-latest, target: x86_64-apple-darwin }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: ubuntu-latest, target: aarch64-linux-android }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup default stable && rustup target add ${{ matrix.target }}
      - name: Choose the NDK's linker
        if: endsWith(matrix.target, 'android')
        run: |
          tools="$ANDROID_NDK_LATEST_HOME/toolchains/llvm/prebuilt/linux-x86_64/bin"
          echo "CARGO_TARGET_AARCH64_LINUX_ANDROID_LINKER=$tools/aarch64-linux-android24-clang" >> "$GITHUB_ENV"
      - run: cargo xtask build --target ${{ matrix.target }}
      - name: Check the library, and write the notices
        run: cargo xtask package --as-built
      - uses: actions/upload-artifact@v4
        with:
          name: library-${{ matrix.target }}
          path: addons/ofml/bin
      - name: Pack the command
        if: ${{ !endsWith(matrix.target, 'android') }}
        run: |
          program=ofml${{ runner.os == 'Windows' && '.exe' || '' }}
          cp "target/${{ matrix.target }}/release/$program" target/THIRD-PARTY-NOTICES.txt .
          tar -czf ofml-${{ matrix.target }}.tar.gz "$program" LICENSE-APACHE LICENSE-MIT THIRD-PARTY-NOTICES.txt
      - uses: actions/upload-artifact@v4
        if: ${{ !endsWith(matrix.target, 'android') }}
        with:
          name: command-${{ matrix.target }}
          path: ofml-*.tar.gz

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { pattern: library-*, path: addons/ofml/bin, merge-multiple: true }
      - uses: actions/download-artifact@v4
        with: { pattern: command-*, merge-multiple: true }
      - run: rustup update stable && cargo xtask package --as-built
      - uses: actions/upload-artifact@v4
        with:
          name: addon
          path: target/ofml-for-godot-*.zip
      - if: github.ref_type == 'tag'
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --draft target/ofml-for-godot-*.zip ofml-*.tar.gz
