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

# unpack_root FOLDER SUITE ARCHITECTURE PACKAGE...: a shell, these packages and all that they depend on.
# The packages are downloaded into the current folder. Their scripts are not run.
unpack_root() {
    local root=$1 suite=$2 architecture=$3 folder package
    shift 3
    private_apt "$suite" "$architecture" --yes --download-only install \
        bash coreutils dash diffutils findutils grep gzip libc-bin mawk sed tar "$@"
    for folder in bin sbin lib lib64; do
        mkdir -p "$root/usr/$folder"
        ln -s "usr/$folder" "$root/$folder"
    done
    for package in ./*.deb; do
        dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$root"
    done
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
            mount --bind "$root" "$root"
            mount --make-unbindable "$root"
            while read -r folder; do
                [ -d "$folder" ] || continue
                mkdir -p "$root$folder"
                mount --rbind "$folder" "$root$folder"
            done <<<"$SHARED_FOLDERS"
            exec unshare --root="$root" --wd="$PWD" env -u SHARED_FOLDERS LC_ALL=C.UTF-8 "$@"
        ' in_root "$@"
}
