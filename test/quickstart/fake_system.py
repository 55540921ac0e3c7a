# SPDX-License-Identifier: GPL-2.0-only
"""A made-up machine for utils/quickstart.

Bash, CMake, Ninja and the module's scripts are real. The system's name, its package manager and
ns-3 are made up, the tools refuse GNU's own options, and nothing is compiled or installed.
"""

import shlex
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
MODULES = "core network internet wifi energy mobility csma point-to-point"

OS_RELEASES = {
    "debian": "ID=debian",
    "ubuntu": "ID=ubuntu\nID_LIKE=debian",
    "mint": 'ID=linuxmint\nID_LIKE="ubuntu debian"',
    "fedora": "ID=fedora",
    "rocky": 'ID="rocky"\nID_LIKE="rhel centos fedora"',
    "arch": "ID=arch",
    "macos": "",
}

# No other tool is on the PATH. macOS lacks realpath, flock and nproc, for example.
TOOLS = "awk basename bash chmod cksum cmp cut dirname env getconf mkdir mv ninja rm tail touch tr"
GNU_OPTIONS = {"readlink": "-*", "sed": "-r|-i|--*", "grep": "-P", "cp": "-t|--*", "ln": "-r|-T"}

# In place of the module: programs that print what the build found, and then their arguments.
MODULE = r"""
cmake_minimum_required(VERSION 3.13)
project(coded-broadcast LANGUAGES NONE)
set(CMAKE_INSTALL_LIBDIR lib)
include(cmake/standalone.cmake)
set(wifi installed)
if(TARGET ns3::wifi)
  get_target_property(wifi ns3::wifi IMPORTED_LOCATION)
endif()
function(add_program name script)
  set(file "${PROJECT_BINARY_DIR}/${name}.sh")
  file(GENERATE OUTPUT "${file}" CONTENT "#!/bin/sh\n${script}\n")
  add_custom_command(OUTPUT ${name}.done DEPENDS "${file}" COMMAND mkdir -p bin
                     COMMAND cp "${file}" bin/${name} COMMAND chmod +x bin/${name}
                     COMMAND touch ${name}.done)
  add_custom_target(${name} DEPENDS ${name}.done)
endfunction()
set(found "'ns-${NS3_VER} C++${standard}' '${wifi}' '${CODED_BROADCAST_SCHEMES}'")
add_program(coded-broadcast-wifi "printf '%s\\n' ${found} \"$@\"")
add_program(coded-broadcast-stream "true")
add_program(coded-broadcast-slotted "")
add_program(coded-broadcast-test "echo coded-broadcast-suite")
file(GLOB examples CONFIGURE_DEPENDS examples/*.cc)
"""

# Like ns-3's own, it writes its lock file and its libraries into its root.
TREE = f"""
cmake_minimum_required(VERSION 3.13)
project(NS3 LANGUAGES NONE)
file(STRINGS VERSION version)
file(WRITE "${{PROJECT_SOURCE_DIR}}/.lock-ns3_linux_build" "")
file(MAKE_DIRECTORY "${{PROJECT_SOURCE_DIR}}/build/include")
add_subdirectory(scratch)
foreach(module {MODULES})
  set(library "${{PROJECT_SOURCE_DIR}}/build/lib/libns${{version}}-${{module}}.so")
  add_custom_command(OUTPUT "${{library}}" COMMAND touch "${{library}}")
  list(APPEND libraries "${{library}}")
endforeach()
add_custom_target(libraries ALL DEPENDS ${{libraries}})
"""

# It makes environments whose Python logs its arguments. Its pip can fetch ns-3, as into a --target.
PYTHON = """
case "$*" in
*version_info*) exit {too_old} ;;
"-m venv "*) mkdir -p "$3/bin" && cp "$0" "$3/bin/python" && cp "$0" "$3/bin/pip" ;;
*--target*) while [ "$1" != --target ]; do shift; done && cp -R "$HOME/pypi" "$2" || exit ;;
esac
echo "{name} $*" >> "$HOME/log"
"""


def write(path, text=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def real(tool):
    return shlex.quote(shutil.which(tool))


class System:
    """A machine of some kind, with a copy of the module's scripts in `module`."""

    def __init__(self, home, kind, packaged="(none)", processor="x86_64"):
        self.home = home
        self.module = home / "my module"
        self.build = self.module / "build"
        self._log = write(home / "log")
        self._add_module()
        self._add_tools()
        kernel = "Darwin" if kind == "macos" else "Linux"
        self.fake("uname", f'[ "$1" = -sm ] && echo {kernel} {processor} || echo {kernel}')
        os_release = shlex.quote(OS_RELEASES[kind])
        self.fake("cat", f'[ "$1" = /etc/os-release ] && echo {os_release} || {real("cat")} "$@"')
        self._add_apt(packaged)
        self.add_python("python3")

    def fake(self, tool, script):
        write(self.home / "bin" / tool, f"#!/bin/sh\n{script}\n").chmod(0o755)

    def remove(self, tool):
        (self.home / "bin" / tool).unlink()

    def add_python(self, name, too_old=False):
        self.fake(name, PYTHON.format(name=name, too_old=int(too_old)))

    def install_ns3(self, version, prefix="root/usr"):
        folder = self.home / prefix / "lib" / "cmake" / "ns3"
        write(folder / "ns3Config.cmake")
        write(folder / "ns3ConfigVersion.cmake", f"set(PACKAGE_VERSION {version})")

    def connect_to_pypi(self):
        (self.home / "pypi/ns3/include/boost").mkdir(parents=True)
        for module in MODULES.split():
            write(self.home / f"pypi/ns3/lib64/libns3.44-{module}.so")

    def make_tree(self, version, built="", output="build", modules=MODULES):
        """An ns-3 tree; `built` is how the names of its libraries end, if it has any."""
        tree = self.home / "my ns-3"
        write(tree / "VERSION", f"{version}\n")
        write(tree / "CMakeLists.txt", TREE)
        write(tree / "src" / "core" / "CMakeLists.txt")
        write(tree / "scratch" / "CMakeLists.txt", 'message(FATAL_ERROR "unfinished work")')
        if built:
            write(tree / ".lock-ns3_linux_build", f"out_dir = '{tree / output}'\n")
            for module in modules.split():
                write(tree / output / "lib" / f"libns{version}-{module}{built}")
        return tree

    def quickstart(self, *args, script=None, **variables):
        env = {f"CODED_BROADCAST_{name}": str(value) for name, value in variables.items()}
        return subprocess.run(
            [script or self.module / "utils" / "quickstart", *args],
            env={"PATH": str(self.home / "bin"), "HOME": str(self.home), **env},
            cwd=self.home,
            capture_output=True,
            text=True,
            check=False,
        )

    def log(self):
        """The commands that apt-get and Python were given."""
        return self._log.read_text()

    def _add_module(self):
        shutil.copytree(ROOT / "cmake", self.module / "cmake")
        shutil.copytree(ROOT / "utils", self.module / "utils")
        shutil.copy(ROOT / "pyproject.toml", self.module)
        write(self.module / "CMakeLists.txt", MODULE)
        write(self.module / "examples" / "coded-broadcast-wifi.cc")

    def _add_tools(self):
        for tool in TOOLS.split():
            self.fake(tool, f'exec {real(tool)} "$@"')
        for tool, options in GNU_OPTIONS.items():
            refuse = f"for word; do case $word in {options}) exit 9 ;; esac; done"
            self.fake(tool, f'{refuse}\nexec {real(tool)} "$@"')
        self.fake("c++", "")
        only_ours = '-DCMAKE_FIND_ROOT_PATH="$HOME/root" -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY'
        self.fake("cmake", f'exec {real("cmake")} --no-warn-unused-cli {only_ours} "$@"')

    def _add_apt(self, packaged):
        """Fedora can have apt too. As in a new container, it knows no package before an update."""
        self.install_ns3(packaged.split(":")[-1][:4], prefix="package")
        self.fake("sudo", 'exec "$@"')
        self.fake("dpkg-query", "exit 1")
        self.fake("apt-cache", f'grep -q update "$HOME/log" && echo "  Candidate: {packaged}"')
        self.fake(
            "apt-get",
            'echo "apt-get $*" >> "$HOME/log"\ncase "$*" in *libns3-dev*)\n'
            'mkdir -p "$HOME/root" && cp -R "$HOME/package" "$HOME/root/usr" ;; esac',
        )
