#!/usr/bin/env bash
# Unpacks Debian's ARM64 kernel, BusyBox and C libraries into CACHE, unless they are there. It installs nothing.
set -euo pipefail
cache=$(realpath -m -- "${1:?usage: hil/qemu/fetch.sh CACHE}")
[[ ! -e $cache/vmlinuz ]] || exit 0

mkdir -p -- "$cache"
work=$(mktemp -d -- "$cache/fetch.XXXXXX")
trap 'rm -rf -- "$work"' EXIT
cd -- "$work"
mkdir -p lists/partial archives/partial root
touch status
apt=(-o APT::Architecture=arm64 -o APT::Architectures=arm64
  -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work")

apt-get "${apt[@]}" -qq update
kernel=$(apt-cache "${apt[@]}" depends linux-image-arm64 | awk '/Depends: linux-image/ { print $2 }')
apt-get "${apt[@]}" -qq download "$kernel" busybox-static libc6 libgcc-s1
for package in busybox*.deb lib*.deb; do
  dpkg-deb -x "$package" root
done
rm -rf root/usr/share root/usr/lib/*/gconv

dpkg-deb --fsys-tarfile linux-image*.deb | tar -x --wildcards './boot/vmlinuz-*' \
  '*/virtio_mmio.ko*' '*/virtio_net.ko*' '*/failover.ko*' '*/net_failover.ko*' '*/softdog.ko*'
mkdir root/modules
find . -name '*.ko*' -not -path './root/*' -exec mv -t root/modules {} +
find root/modules -name '*.xz' -exec unxz {} +

rm -rf -- "$cache/root"
mv root "$cache/root"
mv boot/vmlinuz-* "$cache/vmlinuz"
