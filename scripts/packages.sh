#!/bin/sh
# Makes sure of the system packages for a job. On Debian and its relatives it installs those that
# are missing; elsewhere, or with INSTALL_PACKAGES=no, it names them and fails.
# usage: packages.sh make|build|page|test|lint|browser|interop|fuzz|bench|compare|shared|deb|packaging
set -eu

installs=${INSTALL_PACKAGES:-yes}
case $installs in
yes | no) ;;
*) echo "INSTALL_PACKAGES is yes or no, not \"$installs\"." >&2 && exit 2 ;;
esac

packages='gcc libc6-dev pkg-config libmicrohttpd-dev libjansson-dev uuid-dev libsqlite3-dev
    libutf8proc-dev libgnutls28-dev zlib1g-dev libzip-dev libexpat1-dev libpq-dev
    libxlsxwriter-dev libxxhash-dev'
modules='libmicrohttpd jansson uuid sqlite3 libutf8proc gnutls zlib libzip expat libpq xlsxwriter'
modules="$modules libxxhash"
testing='libcmocka-dev curl openssl python3 python3-pytest python3-jsonschema python3-yaml'
case $1 in
make) packages="$packages make" ;;
build | page) ;;
test) packages="$packages $testing postgresql" modules="$modules cmocka" ;;
lint) packages="$packages $testing python3-venv clang-format clang-tidy shellcheck" ;;
browser) packages="$packages python3 python3-venv curl chromium fonts-liberation nginx" ;;
interop) packages="$packages python3 python3-venv libreoffice-calc-nogui default-jre-headless" ;;
fuzz) packages="$packages clang libclang-rt-dev" ;;
bench) packages="$packages python3 python3-venv curl wrk" ;;
compare) packages="$packages git curl python3 python3-jsonschema" ;;
shared) packages="$packages python3 ca-certificates" ;;
deb) packages="$packages dpkg-dev" ;;
packaging) packages="$packages $testing dpkg-dev git lintian devscripts systemd man-db" ;;
*) echo "packages.sh: unknown job $1" >&2 && exit 2 ;;
esac
if { [ "$1" = bench ] || [ "$1" = page ]; } && ! command -v npm >/dev/null; then
    packages="$packages nodejs npm"
fi

# The lists are split into words on purpose.
# shellcheck disable=SC2086
if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    pkg-config --exists $modules 2>/dev/null && exit 0
    echo "Muster needs what Debian calls:" $packages >&2
    echo "Fedora: gcc pkgconf libmicrohttpd-devel jansson-devel libuuid-devel sqlite-devel" \
        "utf8proc-devel gnutls-devel zlib-devel libzip-devel expat-devel libpq-devel" \
        "libxlsxwriter-devel xxhash-devel libcmocka-devel" >&2
    echo "Arch: gcc pkgconf libmicrohttpd jansson util-linux-libs sqlite libutf8proc gnutls" \
        "zlib libzip expat postgresql-libs libxlsxwriter xxhash cmocka" >&2
    exit 1
fi

# Takes a name or a pattern.
is_installed() {
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q 'ok installed'
}

missing=
for package in $packages; do
    is_installed "$package" && continue
    # The tests can use the programs of any version, so one that is there is left as it is.
    [ "$package" = postgresql ] && is_installed 'postgresql-[0-9][0-9]' && continue
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=
[ "$(id -u)" = 0 ] || as_root=sudo
if [ "$installs" = no ] || { [ -n "$as_root" ] && ! command -v sudo >/dev/null; }; then
    echo "Packages are missing. As root, run: apt-get install$missing" >&2
    exit 1
fi
echo "These Debian packages are missing:$missing"
echo "Installing them and what they depend on, with ${as_root:+sudo }apt-get." \
    "INSTALL_PACKAGES=no turns this off."

# Debian's PostgreSQL creates a cluster as it is installed, and starts it at every boot. The tests
# run one of their own, so a setting holds that back, for this installation only.
case "$missing " in
*' postgresql '*)
    setting=/etc/postgresql-common/createcluster.d/muster-tests.conf
    echo "PostgreSQL gets no cluster: $setting says so until it is installed."
    trap '$as_root rm -f "$setting"' EXIT
    trap 'exit 1' HUP INT TERM
    $as_root install -d -m 755 "${setting%/*}"
    echo 'create_main_cluster = false' | $as_root tee "$setting" >/dev/null
    ;;
esac

# Debian's nginx, too, is started as it is installed and at every boot, and the tests run their own.
# A policy forbids the start, unless the system has one already; the service is disabled afterwards.
case "$missing " in
*' nginx '*)
    echo "nginx is installed without its service."
    if [ ! -e /usr/sbin/policy-rc.d ]; then
        policy=/usr/sbin/policy-rc.d
        trap '$as_root rm -f "$policy"' EXIT
        trap 'exit 1' HUP INT TERM
        printf '#!/bin/sh\nexit 101\n' | $as_root tee "$policy" >/dev/null
        $as_root chmod 755 "$policy"
    fi
    ;;
esac

$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends $missing >/dev/null
case "$missing " in
*' nginx '*) $as_root update-rc.d nginx disable ;;
esac
