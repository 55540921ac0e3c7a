# Functions that utils/quickstart and the CI script share. They speak on standard error.

say() { echo "quickstart: $*" >&2; }

die() {
    say "$*"
    exit 1
}

require_commands() {
    local name
    for name in "$@"; do
        command -v "$name" >/dev/null || die "$name is missing: install it, and run this again"
    done
}

# Install those of the Debian packages named that are missing. Does nothing on other systems.
install_packages() {
    command -v apt-get >/dev/null || return 0
    local package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) != *" installed"* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    say "installing ${missing[*]}"
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq >&2 || true # One dead source need not stop the rest.
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        die "that failed; as root, run: apt-get install ${missing[*]}"
}

install_optional_packages() {
    (install_packages "$@") || say "going on without them"
}

# Make a Python environment in folder $1 from the requirements in file $2, unless it is current.
make_venv() {
    cmp -s "$2" "$1/requirements.txt" && return 0
    command -v python3 >/dev/null || install_packages python3
    require_commands python3
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    say "installing the Python packages of $2 in $1"
    python3 -m venv "$1" >&2 || die "cannot make a Python environment"
    "$1/bin/python" -m pip install -q --disable-pip-version-check -r "$2" >&2 || die "pip failed"
    cp "$2" "$1/requirements.txt"
}

passed=0
failed=0

# Run the command after the name $1, count the outcome, and show its output if it fails.
check() {
    local name=$1 start=$SECONDS output
    shift
    if output=$("$@" 2>&1); then
        echo "PASS $name ($((SECONDS - start)) s)"
        passed=$((passed + 1))
    else
        tail -n 150 <<<"$output"
        echo "FAIL $name"
        failed=$((failed + 1))
    fi
}

summarise() {
    echo "$passed passed, $failed failed"
    ((failed == 0 && passed > 0))
}
