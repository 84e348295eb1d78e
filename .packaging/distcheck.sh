#!/bin/sh
# distcheck.sh BUILD VERSION: installs the tarball, the Debian package and a clone, each outside
# the checkout. With the sources gone, each installation must build, run and test every example.
set -e
build=$1 version=$2 top=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# try PREFIX
try() {
    for command in as7800 ld7800 sim7800 dis7800; do
        "$1/bin/$command" --version | grep -qF "$version"
        ls "$1/share/man/man1/$command".1* "$1/share/bash-completion/completions/$command" >/dev/null
    done
    cp -R "$top/docs/examples" examples
    for example in examples/*/; do
        PATH=$1/bin:$PATH MAKEFLAGS='' $MAKE -s -C "$example" clean >log
        PATH=$1/bin:$PATH MAKEFLAGS='' $MAKE -s -C "$example" all run test >log 2>&1 || { cat log && exit 1; }
    done
    rm -rf examples
}

echo "The tarball, with clang and without re2c or bison"
tar -xzf "$build/as7800-$version.tar.gz"
$MAKE -s -C "as7800-$version" BUILD=build CC=clang RE2C=false BISON=false PREFIX="$scratch/tar" install >log
rm -rf "as7800-$version"
try "$scratch/tar"

echo "The Debian package, unpacked"
dpkg-deb --extract "$build/as7800_${version}_$(dpkg --print-architecture).deb" deb
try "$scratch/deb/usr"

echo "A clone of the last commit, with gcc, staged with DESTDIR"
git clone -q "file://$top" clone
$MAKE -s -C clone BUILD=build CC=gcc PREFIX=/opt/as7800 DESTDIR="$scratch/a stage" install >log
rm -rf clone
try "$scratch/a stage/opt/as7800"

echo "make uninstall"
$MAKE -s -C "$top" PREFIX=/opt/as7800 DESTDIR="$scratch/a stage" uninstall
if find "a stage" ! -type d | grep .; then
    exit 1
fi
echo "All three installations work"
