//! Tables of powers, worked out when compiling.

/// The first `N` powers of `base`, starting with 1.
pub const fn powers_of<const N: usize>(base: u64) -> [u64; N] {
    let (mut table, mut power) = ([1; N], 1);
    while power < N {
        table[power] = base * table[power - 1];
        power += 1;
    }
    table
}
