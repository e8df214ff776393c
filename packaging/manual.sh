#!/bin/sh
# Prints the manual page. Its synopsis and its options are those of `muster --help`.
# usage: manual.sh BINARY PREFIX
set -eu

help=$("$1" --help | sed 's/\\/\\e/g; s/-/\\-/g; s/"/\\(dq/g')
version=$("$1" --version)

print_synopsis() {
    printf '%s\n' "$help" |
        sed -En 's/^(usage:| +) (muster( [a-z]+)?)(.*)/\\fB\2\\fR\4\n.br/p' | sed '$d'
}

print_options() {
    printf '%s\n' "$help" |
        sed -En 's/^  (\\-[^ ]+)( [A-Z|]+)? +(.*)/.TP\n\\fB\1\\fI\2\\fR\n\u\3./p'
}

sed "s|@PREFIX@|$2|; s|@VERSION@|$version|" packaging/muster.1.in | while IFS= read -r line; do
    case $line in
    @SYNOPSIS@) print_synopsis ;;
    @OPTIONS@) print_options ;;
    *) printf '%s\n' "$line" ;;
    esac
done
