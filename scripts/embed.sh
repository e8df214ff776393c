#!/bin/sh
# Prints C that holds files as constants, for handlers/embedded.h.
# usage: embed.sh NAME=FILE... ASSET.gz...
set -eu

print_bytes() {
    echo "static const unsigned char $1[] = {"
    od -An -v -tu1 "$2" | sed 's/ *\([0-9][0-9]*\)/\1,/g'
    echo '0};'
}

echo '#include "handlers/embedded.h"'
assets=
count=0
for argument in "$@"; do
    count=$((count + 1))
    print_bytes "file_$count" "${argument#*=}"
    file="{(const char *)file_$count, sizeof file_$count - 1}"
    case $argument in
    *=*) echo "const struct embedded_file embedded_${argument%%=*} = $file;" ;;
    *) assets="$assets{\"$(basename "$argument" .gz)\", $file}, " ;;
    esac
done
echo "const struct embedded_asset embedded_assets[] = {$assets{0}};"
