# Shell functions that the scripts share. They expect to run in the project's folder.

has() {
  command -v "$1" >/dev/null 2>&1
}

# Installs Debian packages where that needs no password, and otherwise says what to do.
install_package() {
  if has apt-get && [ "$(id -u)" = 0 ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $1 >/dev/null
  else
    echo "Please install $1 (on Debian: sudo apt-get install $1), $2." >&2
    exit 2
  fi
}

# Takes the folder of a package.json, by default scripts.
install_npm_tools() {
  if ! has node || ! has npm; then
    echo "Please install Node 20 or later, with npm, from https://nodejs.org." >&2
    exit 2
  fi
  # npm writes this file last, so it is older than the lock file whenever the packages are stale.
  [ "${1:-scripts}/node_modules/.package-lock.json" -nt "${1:-scripts}/package-lock.json" ] ||
    npm ci --prefix "${1:-scripts}" --ignore-scripts --silent
}

# Sets $cargo, and $build_std for after its subcommand, so that they build for the Rust target $1.
use_target() {
  if [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] || rustup target add "$1"; then
    cargo=cargo
    build_std=
    return
  fi
  # Debian's Rust can build the standard library for any target from source.
  [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src ] ||
    install_package "rustc-web cargo-web rust-web-src lld-22" "or run: rustup target add $1"
  cargo="env RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo"
  build_std=-Zbuild-std=std,panic_abort
}

install_test_tools() {
  if [ -z "${CHROMIUM:-}" ] && ! has chromium && ! has chromium-browser && ! has google-chrome; then
    install_package chromium "or set CHROMIUM to the path of Chrome or Chromium"
  fi
  has ps || install_package procps "which has ps"
  has unshare || install_package util-linux "which has unshare"
  has nvim || install_package neovim "in which the language server is tested"
  has unzip || install_package unzip "which opens the VS Code extension"
  has script || install_package bsdutils "whose script command gives the REPL a terminal"
  has tmux || install_package tmux "in whose window the REPL is tested"
  has dash || install_package dash "which is the shell in that window"
  has python3 || install_package python3 "in which one of the graded interpreters is written"
  install_npm_tools
}

# Installs the tarball in the folder $1/dist into an empty project, $1/installed.
install_tarball() {
  rm -rf "$1/installed"
  mkdir "$1/installed"
  (cd "$1/installed" && echo '{}' >package.json && npm install --silent --offline "$1"/dist/eggc-*.tgz)
}
