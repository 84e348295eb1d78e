#!/bin/sh
# need.sh WHAT[=PACKAGE]...: installs the Debian package of each thing that is missing.
#
# WHAT is a command, a C header (cmocka.h) or a library of clang's (libclang_rt.fuzzer). The
# package has the same name unless it is given. Without apt, the packages are only named.
PATH=$PATH:/usr/games

present() {
    case $1 in
    *.h) echo "#include <$1>" | ${CC:-cc} $CPPFLAGS -E - ;;
    libclang_rt.*) ls "$(clang -print-resource-dir)"/lib/*/"$1"*.a ;;
    *) command -v "$1" ;;
    esac >/dev/null 2>&1
}

missing_of() {
    for item; do
        present "${item%%=*}" || printf ' %s' "${item#*=}"
    done
}

missing=$(missing_of "$@")
[ -n "$missing" ] || exit 0
if ! command -v apt-get >/dev/null; then
    echo "Please install what Debian calls:$missing" >&2
    exit 1
fi
sudo=
if [ "$(id -u)" != 0 ]; then
    sudo=sudo
    if ! command -v sudo >/dev/null; then
        echo "Please run as root: apt-get install$missing" >&2
        exit 1
    fi
fi

# Under make -j, two of these may start at once, and apt-get update does not wait for its lock.
if command -v flock >/dev/null; then
    exec 9<"$0" && flock 9
fi
echo "Installing:$missing"
$sudo apt-get -qq update || echo "Going on with the package lists as they are" >&2
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -qq -y -o DPkg::Lock::Timeout=300 \
    install --no-install-recommends $missing >/dev/null || exit
missing=$(missing_of "$@")
if [ -n "$missing" ]; then
    echo "Still missing after the installation:$missing" >&2
    exit 1
fi
