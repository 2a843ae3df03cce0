#!/usr/bin/env bash
# Makes a small ARM64 Debian in CACHE (vmlinuz, initrd, root.img) from this machine's apt sources, unless it is there.
# It needs no root and no binfmt, and installs nothing here: the packages are only unpacked, and the guest configures them.
set -euo pipefail
shopt -s inherit_errexit
here=$(realpath -- "$(dirname -- "$0")")
cache=$(realpath -m -- "${1:?usage: hil/qemu/image/build.sh CACHE}")
recipe=$(cat -- "$here"/* | sha256sum)
[[ $(cat -- "$cache/recipe" 2>/dev/null) != "$recipe" ]] || exit 0
[[ -n ${FAKEROOTKEY-} ]] || ((EUID == 0)) || exec fakeroot -- "$0" "$@"

readonly packages=('?essential' apt busybox-static kmod login mawk passwd procps sudo systemd systemd-sysv udev usr-is-merged)
# The scripts of the others make nothing that is used here, and would take the guest another minute.
readonly to_configure=(base-files libpam-runtime systemd udev)
readonly boot_modules=(virtio_mmio virtio_blk crc32c_generic ext4)
readonly other_modules=(virtio_net softdog i2c-dev xhci-pci ftdi_sio cdc-acm videodev)

mkdir -p -- "$cache"
work=$(mktemp -d -- "$cache/build.XXXXXX")
trap 'rm -rf -- "$work"' EXIT
cd -- "$work"

download() {
  local apt=(-o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=root -o Acquire::Languages=none
    -o Acquire::Retries=3 -o Debug::NoLocking=true -o "Dir::State=$work" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work"
    -o Dir::Cache::pkgcache=pkgcache.bin)
  mkdir -p lists/partial archives/partial
  touch status
  apt-get "${apt[@]}" -qq update
  apt-get "${apt[@]}" -qq install --download-only --no-install-recommends "${packages[@]}"
  apt-get "${apt[@]}" -qq download "$(apt-cache "${apt[@]}" depends linux-image-arm64 | awk '/Depends: linux-image/ { print $2 }')"
}

# Leaves a package as `dpkg --unpack` would, but runs none of its scripts.
unpack() {
  local name script state=installed
  rm -rf control
  dpkg-deb --control "$1" control
  name=$(sed -n 's/^Package: //p' control/control)
  [[ " ${to_configure[*]} " != *" $name "* ]] || state=unpacked
  ! grep -q '^Multi-Arch: same' control/control || name+=:arm64
  dpkg-deb --fsys-tarfile "$1" | tar -xvp --keep-directory-symlink --quoting-style=literal -C root |
    sed -e 's|^\./$|/.|' -e 's|^\./|/|' -e 's|/$||' >"root/var/lib/dpkg/info/$name.list"
  printf '%s\nStatus: install ok %s\n\n' "$(<control/control)" "$state" >>root/var/lib/dpkg/status
  rm -f control/{control,conffiles}
  for script in control/*; do
    [[ ! -e $script ]] || mv -- "$script" "root/var/lib/dpkg/info/$name.${script#control/}"
  done
}

# Prints the files of the named modules, each after those that it needs.
modules() {
  local name file needs
  for name; do
    file=$(grep -m1 "/${name//[-_]/[-_]}\.ko" module-files)
    [[ $file != *.xz ]] || unxz -fk -- "$file"
    IFS=, read -ra needs < <(grep -azm1 '^depends=' -- "${file%.xz}" | tr '\0' '\n' | cut -d= -f2)
    modules "${needs[@]}"
    echo "${file%.xz}"
  done | awk '!seen[$0]++'
}

download
dpkg-deb -x linux-image*.deb kernel &
mkdir -p root/usr/{bin,sbin,lib} root/var/lib/dpkg/info
ln -s -t root usr/{bin,sbin,lib}
echo 1 >root/var/lib/dpkg/info/format
echo arm64 >root/var/lib/dpkg/arch
for package in archives/*.deb; do
  unpack "$package"
done
wait $!

# Compiling the hardware database would take the guest longer than all the rest.
rm -rf root/usr/share/{doc,locale,info}/* root/usr/lib/udev/hwdb.d/*
install -t root/usr/local/sbin -D "$here/finish"
install -t root/usr/local/bin -D "$here/console"

release=$(basename kernel/boot/vmlinuz-* | cut -d- -f2-)
find kernel -name '*.ko*' >module-files
modules "${other_modules[@]}" | xargs install -m 644 -D -t "root/usr/lib/modules/$release/kernel"
find kernel \( -name 'modules.builtin*' -o -name modules.order \) -exec cp -t "root/usr/lib/modules/$release" {} +

install -D -t initrd.d "$here/init" root/bin/busybox
modules "${boot_modules[@]}" | tee boot-modules | xargs cp -t initrd.d
sed 's|.*/||' boot-modules >initrd.d/modules
(cd initrd.d && find . | cpio --quiet -o -H newc) >initrd
mv kernel/boot/vmlinuz-* vmlinuz
PATH=$PATH:/usr/sbin mke2fs -q -t ext4 -d root root.img 1G >/dev/null

timeout 1200 qemu-system-aarch64 -M virt -cpu cortex-a72 -m 1024 -no-reboot -nic none -display none -monitor none -serial file:finish.log \
  -drive if=none,id=root,file=root.img,format=raw,cache=unsafe -device virtio-blk-device,drive=root \
  -kernel vmlinuz -initrd initrd \
  -append 'console=ttyAMA0 quiet panic=-1 norandmaps nokaslr mitigations=off cryptomgr.notests first=/usr/local/sbin/finish' </dev/null
grep -q '^@finished' finish.log || { cat finish.log >&2 && exit 1; }

mv -t "$cache" vmlinuz initrd root.img finish.log
echo "$recipe" >"$cache/recipe"
