#!/usr/bin/env bash
# Builds the Debian package of lunafsw, and prints its path. It needs no root and installs nothing.
set -euo pipefail
here=$(realpath -- "$(dirname -- "$0")")
readonly here usage="usage: deploy/build-deb.sh [--arch arm64|amd64] [--program PUBLISHED_LUNAFSW] [--out DIR]"
arch=arm64 program='' out=$here/../out

refuse() {
  echo "$1" >&2
  exit 2
}

while (($#)); do
  case $1 in
    -h | --help) echo "$usage" && exit ;;
    --arch) arch=${2-} ;;
    --program) program=${2-} ;;
    --out) out=${2-} ;;
    *) refuse "unknown argument '$1'; $usage" ;;
  esac
  [[ -n ${2-} ]] || refuse "$1 needs a value; $usage"
  shift 2
done

# The packages of the libraries that a program is linked to, with the newest glibc that its symbols name.
libraries() {
  local headers library
  headers=$(LC_ALL=C readelf --dynamic --version-info --wide -- "$1")
  sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' <<<"$headers" | while read -r library; do
    case $library in
      libc.so.6 | libm.so.6 | libdl.so.2 | libpthread.so.0 | librt.so.1 | ld-linux-*)
        echo "libc6 (>= $(grep -oP 'Name: GLIBC_\K[0-9.]+' <<<"$headers" | sort -V | tail -n 1))" ;;
      libgcc_s.so.1) echo libgcc-s1 ;;
      libstdc++.so.6) echo libstdc++6 ;;
      *) refuse "$1 needs $library, whose package is not known; give a native lunafsw, or add the package to $0" ;;
    esac
  done | sort -u | paste -sd, | sed 's/,/, /g'
}

case $arch in
  arm64) runtime=linux-arm64 elf_machine=183 ;;
  amd64) runtime=linux-x64 elf_machine=62 ;;
  *) refuse "--arch is '$arch'; give arm64 or amd64" ;;
esac

mkdir -p -- "$out" || refuse "$out: cannot make this folder"
work=$(mktemp -d)
trap 'rm -rf -- "$work"' EXIT
if [[ -z $program ]]; then
  dotnet publish "$here/../src/LunaFsw.Onboard" -c Release -r "$runtime" --artifacts-path "$work/build" -o "$work/publish" >&2
  program=$work/publish/lunafsw
fi
[[ -f $program ]] || refuse "$program: no such file"
[[ $(od -An -j18 -N2 -tu2 -- "$program" 2>/dev/null | tr -d ' ') == "$elf_machine" ]] ||
  refuse "$program is not a program for $arch; publish with -r $runtime"
command -v readelf >/dev/null || refuse "readelf is missing; install the package binutils"
depends=$(libraries "$program")

umask 022
root=$work/root
install -D -m 755 -- "$program" "$root/usr/bin/lunafsw"
install -D -m 644 -t "$root/usr/lib/systemd/system" "$here/lunafsw.service"
install -D -m 644 -t "$root/usr/lib/udev/rules.d" "$here/99-lunafsw.rules"
install -D -m 644 "$here/sysusers.conf" "$root/usr/lib/sysusers.d/lunafsw.conf"
install -D -m 644 "$here/tmpfiles.conf" "$root/usr/lib/tmpfiles.d/lunafsw.conf"
install -D -m 644 "$here/limits.conf" "$root/etc/security/limits.d/lunafsw.conf"
install -D -m 644 -t "$root/etc/lunafsw" "$here/bench.toml" "$here/mission.toml"
install -D -m 755 -t "$root/DEBIAN" "$here"/debian/{postinst,prerm,postrm}
(cd "$root" && find etc -type f -printf '/%p\n' | sort) >"$root/DEBIAN/conffiles"
(cd "$root" && find usr -type f | sort | xargs md5sum) >"$root/DEBIAN/md5sums"

version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' "$here/../Directory.Build.props")
sed -e "s/@VERSION@/$version/" -e "s/@ARCH@/$arch/" -e "s/@LIBRARIES@/$depends/" -e "s/@SIZE@/$(du -sk "$root" | cut -f1)/" \
  "$here/debian/control" >"$root/DEBIAN/control"
package=$(realpath -- "$out")/lunafsw_${version}_$arch.deb
dpkg-deb --root-owner-group -Zgzip --build "$root" "$package" >&2
echo "$package"
