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

install_npm_tools() {
  if ! has node || ! has npm; then
    echo "Please install Node 20 or later, with npm, from https://nodejs.org." >&2
    exit 2
  fi
  # npm writes this file last, so it is older than the lock file whenever the packages are stale.
  [ scripts/node_modules/.package-lock.json -nt scripts/package-lock.json ] ||
    npm ci --prefix scripts --ignore-scripts --silent
}
