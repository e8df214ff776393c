#!/bin/sh
# Prints C that holds files as constants, for handlers/embedded.h.
# usage: embed.sh NAME=FILE...
set -eu

echo '#include "handlers/embedded.h"'
for pair in "$@"; do
    name=${pair%%=*}
    echo "static const unsigned char ${name}[] = {"
    od -An -v -tu1 "${pair#*=}" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    echo "const struct embedded_file embedded_$name = {(const char *)$name, sizeof $name - 1};"
done
