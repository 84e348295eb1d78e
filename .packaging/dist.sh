#!/bin/sh
# dist.sh BUILD RELEASE GEN: writes BUILD/RELEASE.tar.gz: the sources, and the generated lexers and
# parsers in generated/, where the Makefile looks for them first.
set -e
build=$1 release=$2 generated=$3
tree=$build/dist/$release

rm -rf "$build/dist"
mkdir -p "$tree"
if [ -e .git ] && command -v git >/dev/null; then
    git ls-files
else
    find asm link common tests docs Makefile README.md .ci .packaging .clang-* .gitignore -type f
fi >"$build/dist/files"
tar -cf - -T "$build/dist/files" | tar -xf - -C "$tree"
cp -R "$generated" "$tree/generated"

# One time for all files: nothing looks out of date, and one commit always gives one tarball.
time=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
tar -C "$build/dist" --sort=name --mtime="@$time" --owner=0 --group=0 --numeric-owner \
    --mode=u+rw,go=rX -cf "$build/$release.tar" "$release"
gzip -9nf "$build/$release.tar"
echo "$build/$release.tar.gz"
