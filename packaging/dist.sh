#!/bin/sh
# Packs the files that git tracks, as they are now, and the built page.
# usage: dist.sh VERSION
set -eu

name=muster-$1
if [ ! -e .git ]; then
    echo "A tarball is made in a git clone, since git knows which files belong in it." >&2
    exit 1
fi
list=$(mktemp)
trap 'rm -f "$list" "build/$name.part"' EXIT
git ls-files -z >"$list"
printf '%s\0' build/web/*.gz >>"$list"

# One time for all files makes the bytes repeatable, and the page no older than its sources.
tar --create --file "build/$name.part" --use-compress-program 'gzip -9n' \
    --mtime "@${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct)}" \
    --owner 0 --group 0 --numeric-owner --mode u+w,go-w,a+rX \
    --transform "s|^|$name/|" --null --files-from "$list"
mv "build/$name.part" "build/$name.tar.gz"
echo "build/$name.tar.gz"
