# What utils/quickstart needs from the system: build tools and ns-3. It builds on setup.bash.

# Debian's CMake files for ns-3 refer to all the other packages in this list.
ns3_packages=(libns3-dev ns3 libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev)
ns3_modules=(core network internet wifi energy mobility csma point-to-point)

# Whether $1 is ns-3.37 or later. Between releases ns-3 calls itself 3-dev or 3.dev.
is_supported_ns3() {
    local release='^3\.([0-9]+)'
    [[ $1 == 3[-.]dev* ]] || { [[ $1 =~ $release ]] && ((BASH_REMATCH[1] >= 37)); }
}

install_build_tools() {
    local name
    install_packages g++ cmake ninja-build libboost-dev
    for name in c++ cmake ninja; do
        command -v "$name" >/dev/null ||
            die "$name is missing. To get all that the build needs, $(advise_on_tools)"
    done
}

advise_on_tools() {
    case $(system_family) in
    debian) echo "run: sudo apt-get install g++ cmake ninja-build libboost-dev" ;;
    fedora) echo "run: sudo dnf install gcc-c++ cmake ninja-build boost-devel" ;;
    macos) echo "run: xcode-select --install; brew install cmake ninja boost" ;;
    *) echo "install a C++17 compiler, CMake, Ninja and the Boost headers" ;;
    esac
}

# The version of ns-3 that apt would install, if it has one.
packaged_ns3() {
    LC_ALL=C apt-cache policy libns3-dev 2>/dev/null |
        sed -nE 's/^ *Candidate: ([0-9]+:)?([0-9][0-9.]*).*/\2/p'
}

# Install the system's ns-3, if it has one that is new enough.
install_packaged_ns3() {
    [[ $(system_family) == debian ]] || return 0
    [[ -n $(packaged_ns3) ]] || update_package_lists
    if is_supported_ns3 "$(packaged_ns3)"; then install_packages "${ns3_packages[@]}"; fi
}

# Print the core library of PyPI's ns-3 in the folder $1, if fetch_pypi_ns3 has put it there.
find_pypi_ns3() {
    local core
    for core in "$1"/ns3/lib*/libns3*-core.so; do
        [[ ! -f $core ]] || echo "$core"
    done
}

# Put the libraries of the ns3 package that the file $3 names into the new folder $1, with the pip
# of the environment $2. They are the same for each Python, so ask for one that PyPI has them for.
fetch_pypi_ns3() {
    local package
    [[ $(uname -sm) == "Linux x86_64" ]] || return
    package=$(grep -oE 'ns3==[^"]+' "$3")
    say "fetching ns-3 from PyPI ($package) into $1"
    rm -rf "$1.part"
    pip_install "$2" --no-deps --only-binary=:all: --python-version=3.11 --target "$1.part" \
        "$package" && mv "$1.part" "$1"
}

advise_on_ns3() {
    local release=3.48 packaged
    if [[ $(system_family) == debian ]]; then
        release=3.44 # Later ones can need a newer CMake or compiler than an old system has.
        packaged=$(packaged_ns3)
        if [[ -n $packaged ]] && ! is_supported_ns3 "$packaged"; then
            say "this system's package is ns-$packaged, which is too old"
        fi
    fi
    say "no ns-3.37 or later is installed. Name an ns-3 tree, which will not be changed:"
    cat >&2 <<END

    git clone --depth=1 --branch=ns-$release https://gitlab.com/nsnam/ns-3-dev.git ~/ns-3  # if you have none
    export CODED_BROADCAST_NS3=~/ns-3

Then run this command again.
END
}

# Print the core library of ns-$2 in the output folder $1, if the other modules that we need were
# built with it. Of several build profiles, take the one built last. Debian's source package of ns-3
# writes only "3" in the names of the libraries.
find_built_ns3() {
    local core module newest=
    for core in "$1"/lib*/libns{"$2",3}-core{,-debug,-default,-release,-optimized}.{so,dylib}; do
        for module in "${ns3_modules[@]}"; do
            [[ -f ${core%-core*}-$module${core##*-core} ]] || continue 2
        done
        if [[ -z $newest || $core -nt $newest ]]; then newest=$core; fi
    done
    echo "$newest"
}

# Print the core library to use from the ns-3 tree $1. If the tree lacks a library, build ns-3 in
# the folder $2. The tree is only read.
prepare_ns3_tree() {
    local tree version output core
    [[ -f $1/VERSION && -d $1/src/core ]] ||
        die "CODED_BROADCAST_NS3: \"$1\" is not an ns-3 tree, the folder with VERSION and src/"
    tree=$(absolute "$1")
    version=$(tr -d '[:space:]' <"$tree/VERSION")
    is_supported_ns3 "$version" ||
        die "CODED_BROADCAST_NS3: $tree is ns-$version, and the module needs ns-3.37 or later"

    # The tree's lock file says where its last configuration puts the libraries.
    output=$(sed -n "s/^out_dir = '\(.*\)'$/\1/p" "$tree"/.lock-ns3_* 2>/dev/null | tail -n 1) || true
    core=$(find_built_ns3 "${output:-$tree/build}" "$version")
    if [[ -z $core ]]; then
        output=$2/ns-$version-$(cksum <<<"$tree" | cut -d ' ' -f 1)
        build_ns3 "$tree" "$output" >&2 || die "cannot build ns-3 from $tree in $output"
        core=$(find_built_ns3 "$output/build" "$version")
        [[ -n $core ]] || die "the build of ns-3 in $output lacks one of: ${ns3_modules[*]}"
    fi
    echo "$core"
}

# Build the ns-3 of tree $1 in folder $2. Configuring ns-3 writes into its root, wherever the build
# is, so $2 becomes a second root with links to the sources. It has none of the user's own code.
build_ns3() {
    local name modules
    if [[ ! -f $2/cmake-cache/build.ninja ]]; then
        install_build_tools
        say "$1 has not built all of: ${ns3_modules[*]}"
        say "building them in $2, once; expect a long wait"
        mkdir -p "$2/contrib" "$2/scratch" && : >"$2/scratch/CMakeLists.txt" || return
        for name in CMakeLists.txt VERSION build-support bindings doc examples src utils; do
            [[ ! -e $1/$name || -e $2/$name ]] || ln -s "$1/$name" "$2/$name" || return
        done
        modules=$(IFS=';' && echo "${ns3_modules[*]};applications")
        cmake -S "$2" -B "$2/cmake-cache" -G Ninja -DCMAKE_BUILD_TYPE=release \
            -DNS3_ENABLED_MODULES="$modules" -DNS3_WARNINGS_AS_ERRORS=OFF -DNS3_GTK3=OFF \
            >"$2/configure.log" || return
    fi
    run_ninja "$2/cmake-cache"
}
