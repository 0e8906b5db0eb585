# Private Debian roots: any suite and architecture, with nothing installed on this machine.

# private_apt SUITE ARCHITECTURE ARGUMENT...: apt-get on a system that has no packages yet.
# It asks this machine's mirror, and keeps its state in the current folder.
private_apt() {
    local suite=$1 architecture=$2 state=$PWD/apt-$1-$2
    shift 2
    local apt=(
        apt-get -qq -o APT::Sandbox::User="$(id -un)" -o APT::Install-Recommends=false
        -o APT::Architecture="$architecture" -o APT::Architectures="$architecture"
        -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$state/sources"
        -o Dir::State::lists="$state/lists" -o Dir::State::status=/dev/null
        -o Dir::Cache="$state" -o Dir::Cache::archives="$PWD"
        -o Acquire::Retries=3 -o Acquire::IndexTargets::deb::DEP-11::DefaultEnabled=false
    )
    if [ ! -d "$state" ]; then
        local types=deb
        [ "$1" != source ] || types=deb-src
        mkdir -p "$state/sources" "$state/lists/partial" partial
        sed -e '/^$/q' -e "s/^Types:.*/Types: $types/" -e "s/^Suites:.*/Suites: $suite/" \
            /etc/apt/sources.list.d/debian.sources >"$state/sources/debian.sources"
        "${apt[@]}" --error-on=any update
    fi
    "${apt[@]}" "$@"
}

# unpack_packages FOLDER SUITE ARCHITECTURE PACKAGE...: these and all that they depend on.
# They pass through the current folder. Their scripts are not run.
unpack_packages() {
    local root=$1 suite=$2 architecture=$3 folder package
    shift 3
    private_apt "$suite" "$architecture" --yes --download-only install "$@"
    for folder in bin sbin lib lib64; do
        mkdir -p "$root/usr/$folder"
        ln -sfT "usr/$folder" "$root/$folder"
    done
    for package in ./*.deb; do
        dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$root"
        rm "$package"
    done
}

# unpack_root FOLDER SUITE ARCHITECTURE PACKAGE...: the same, with a shell and its usual commands.
unpack_root() {
    local root=$1
    unpack_packages "$@" bash coreutils dash diffutils findutils grep gzip libc-bin mawk sed tar util-linux
    ln -sf mawk "$root/usr/bin/awk"
    [ ! -L "$root/usr/bin/gcc" ] || ln -sf gcc "$root/usr/bin/cc"
    cp /etc/passwd /etc/group "$root/etc"
}

# in_root FOLDER COMMAND...: runs COMMAND there, in the current folder and with the current environment.
# Of this machine it sees /dev, /proc, /tmp, the home and tools folders, the checkout and the test data.
in_root() {
    local namespaces=(--mount)
    [ "$(id -u)" = 0 ] || namespaces+=(--map-root-user)
    SHARED_FOLDERS=$(printf '%s\n' /dev /proc /tmp "$HOME" "$TOOLS" "$CHECKOUT" "$SHARED" "$PWD") \
        unshare "${namespaces[@]}" bash -ec '
            root=$1
            shift
            mount --rbind "$root" "$root"
            mount --make-unbindable "$root"
            while read -r folder; do
                [ -d "$folder" ] || continue
                mkdir -p "$root$folder"
                mount --rbind "$folder" "$root$folder"
            done <<<"$SHARED_FOLDERS"
            exec unshare --root="$root" --wd="$PWD" env -u SHARED_FOLDERS LC_ALL=C.UTF-8 "$@"
        ' in_root "$@"
}

# in_emulating_root FOLDER COMMAND...: the same, with aarch64 programs run by the root's own qemu.
# The rule for that lives in a user namespace of its own, which takes Linux 6.7.
in_emulating_root() {
    local elf_header='\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x02\x00\xb7\x00'
    local mask='\xff\xff\xff\xff\xff\xff\xff\x00\xff\xff\xff\xff\xff\xff\xff\xff\xfe\xff\xff\xff'
    unshare --map-root-user --mount bash -ec '
        . "$1/xt/lib/common.sh"
        mkdir -p "$3/mnt"
        mount -t binfmt_misc none "$3/mnt"
        echo "$2" >"$3/mnt/register"
        in_root "${@:3}"
    ' in_emulating_root "$CHECKOUT" ":aarch64:M::$elf_header:$mask:$1/usr/bin/qemu-aarch64-static:F" "$@"
}
