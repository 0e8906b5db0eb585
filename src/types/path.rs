//! The place of a value, written as the Perl expression that reaches it: `$->{users}->[0]`.

use perl_api::PathStep;

/// In UTF-8.
pub fn path<'a>(steps: impl IntoIterator<Item = PathStep<'a>>) -> Vec<u8> {
    let mut text = b"$".to_vec();
    for PathStep { index, key } in steps {
        match key {
            None => text.extend(format!("->[{index}]").bytes()),
            Some(key) => text.extend([b"->{", &*key.to_utf8(), b"}"].concat()),
        }
    }
    text
}
