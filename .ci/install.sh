# Installers for the checks and the benchmarks, to be sourced at the root of the repository.

# Installs those of the named Debian packages that are missing.
install_packages() {
    local package missing=() root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || root=(sudo)
    "${root[@]}" apt-get update -qq
    "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >/dev/null
}

# Installs Python packages, at the pinned versions, into an environment that it puts on the path.
install_python() {
    local environment=${CARGO_TARGET_DIR:-$PWD/target}/python
    [ -x "$environment/bin/pip" ] || python3 -m venv "$environment"
    "$environment/bin/pip" install -q --disable-pip-version-check -c .ci/constraints.txt "$@"
    export PATH="$environment/bin:$PATH" PYTHONDONTWRITEBYTECODE=1
}
