# Functions that utils/quickstart and the CI script share. They speak on standard error.
# All scripts in this folder must also run on macOS, with bash 3.2 and BSD tools.

say() { echo "quickstart: $*" >&2; }

die() {
    say "$*"
    exit 1
}

# Print the path $1, which need not exist, as an absolute one.
absolute() {
    if [[ -d $1 ]]; then
        (CDPATH='' cd -- "$1" && pwd -P)
    elif [[ $1 == /* ]]; then
        echo "$1"
    else
        echo "$(pwd -P)/$1"
    fi
}

# Print debian, fedora, macos or other. A system that derives from one counts as that one.
system_family() {
    if [[ $(uname -s) == Darwin ]]; then
        echo macos
        return
    fi
    case $(cat /etc/os-release /usr/lib/os-release 2>/dev/null | grep -E '^ID(_LIKE)?=') in
    *debian* | *ubuntu*) echo debian ;;
    *fedora* | *rhel*) echo fedora ;;
    *) echo other ;;
    esac
}

apt_get() {
    local as_root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get "$@"
}

update_package_lists() {
    apt_get update -qq >&2 || true # One dead source need not stop the rest.
}

# Install those of the Debian packages named that are missing. Does nothing on other systems.
install_packages() {
    [[ $(system_family) == debian ]] || return 0
    local package missing=()
    for package in "$@"; do
        if [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) != *" installed"* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    say "installing ${missing[*]}"
    update_package_lists
    apt_get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        die "that failed; as root, run: apt-get install ${missing[*]}"
}

install_optional_packages() {
    (install_packages "$@") || say "going on without them"
}

# Bring the targets after the build folder $1 up to date, in silence if they already are.
run_ninja() {
    ninja -j "$(getconf _NPROCESSORS_ONLN)" -C "$@" |
        awk '!/^ninja: (Entering|no work)|Re-checking globbed/ { print; fflush() }' >&2
}

# Print the command of a Python that is new enough. That of macOS and of RHEL 9 is not.
find_python() {
    local python
    for python in python3 python3.{13,12,11,10}; do
        if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))' 2>/dev/null; then
            echo "$python"
            return
        fi
    done
    case $(system_family) in
    fedora) die "Python 3.10 or later is missing; run: sudo dnf install python3.12" ;;
    macos) die "Python 3.10 or later is missing; run: brew install python@3.12" ;;
    *) die "Python 3.10 or later is missing; install it, and run this again" ;;
    esac
}

# Run "pip install" with the other arguments in the Python environment $1, which is made if need be.
pip_install() {
    local python
    if [[ ! -x $1/bin/pip ]]; then
        command -v python3 >/dev/null || install_packages python3
        python=$(find_python) || exit
        "$python" -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
        "$python" -m venv "$1" >&2 || die "cannot make a Python environment"
    fi
    "$1/bin/python" -m pip install -q --disable-pip-version-check "${@:2}" >&2
}

# Make a Python environment in folder $1 from the requirements in file $2, unless it is current.
make_venv() {
    cmp -s "$2" "$1/requirements.txt" && return 0
    say "installing the Python packages of $2 in $1"
    pip_install "$1" -r "$2" || die "pip failed"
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
