#!/usr/bin/env bash
# Builds the kernels with Clang and for ARM64, and compares their repeatable runs with this build's.
# `make portability` runs it. It needs Debian, and: apt install clang gcc-aarch64-linux-gnu qemu-user
set -euo pipefail
cd "$(dirname "$0")/.."
python=$PWD/.venv/bin/python
runs=$PWD/benchmarks/repeatable_runs.py
work=$PWD/build/portability
root=$work/arm64-root

for tool in clang aarch64-linux-gnu-gcc qemu-aarch64 apt-get; do
    command -v "$tool" > /dev/null || { echo "$tool is missing: see the top of $0" >&2; exit 2; }
done

# Debian's Python for ARM64 and our version of NumPy, unpacked without touching the system.
unpack_arm64_python() {
    local state=$work/apt
    mkdir -p "$state/lists/partial" "$state/archives/partial" "$root"
    touch "$state/status"
    local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64
        -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
        -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    "${apt[@]}" install --download-only --no-install-recommends --yes python3 libpython3-dev libstdc++6
    for package in "$state"/archives/*.deb; do dpkg --extract "$package" "$root"; done
    local version
    version=$(readlink "$root/usr/bin/python3")
    "$python" -m pip install --quiet --target "$root/site" --only-binary :all: \
        --python-version "${version#python}" --platform manylinux_2_28_aarch64 \
        "numpy==$("$python" -c 'import numpy; print(numpy.__version__)')"
}

# A copy of the package in $work/$1, with kernels from the compiler that the environment names.
build() {
    rm -rf "${work:?}/$1"
    mkdir -p "$work/$1"
    tar --create --exclude '*.so' --exclude __pycache__ pfsp_bench | tar --extract -C "$work/$1"
    "$python" setup.py --quiet build_ext --build-lib "$work/$1" --build-temp "$work/$1/objects"
}

compare() {
    diff "$work/ours.txt" -
    echo "$1: all $(wc -l < "$work/ours.txt") runs are the same"
}

mkdir -p "$work"
PYTHONPATH=$PWD "$python" "$runs" > "$work/ours.txt"

CC=clang LDSHARED="clang -shared" build clang
PYTHONPATH=$work/clang:$PWD "$python" "$runs" | compare Clang
PYTHONPATH=$work/clang:$PWD PFSP_BENCH_SIMD=baseline "$python" "$runs" | compare "Clang, portable path"

[ -d "$root/site" ] || unpack_arm64_python
CC=aarch64-linux-gnu-gcc LDSHARED="aarch64-linux-gnu-gcc -shared" SETUPTOOLS_EXT_SUFFIX=.so \
    CFLAGS="-I$(echo "$root"/usr/include/python3.*) -idirafter $root/usr/include" \
    _PYTHON_HOST_PLATFORM=linux-aarch64 build arm64
PYTHONPATH=$work/arm64:$root/site:$PWD qemu-aarch64 -L "$root" "$root/usr/bin/python3" "$runs" |
    compare ARM64
