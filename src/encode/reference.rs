//! References to anything but a plain array or hash.

use super::{Encoder, Written};
use crate::options::Flags;
use crate::perl::{Integer, Owned, Referent, Result, Value};

impl Encoder<'_> {
    #[inline(never)]
    pub(super) fn other_reference(&mut self) -> Result<Written> {
        let referent = self.walk.current().referent().expect("a reference");
        match (referent.kind(), referent.retain()) {
            (Referent::Object, object) => self.object(object),
            (Referent::Scalar, scalar) => self.scalar_reference(scalar),
            _ if self.options.has(Flags::ALLOW_UNKNOWN) => self.null(),
            (_, other) => {
                let after = ", but JSON can only represent references to arrays or hashes";
                self.refuse("encountered ", self.walk.heap().reference(other), after)
            }
        }
    }

    /// A reference to a scalar whose string is `0` or `1` is a boolean.
    fn scalar_reference(&mut self, referent: Owned) -> Result<Written> {
        if let Value::Integer(Integer { is_negative: false, magnitude: truth @ (0 | 1) }) =
            referent.get(self.walk.view()).value()
        {
            self.writer.boolean(truth == 1);
            return Ok(Written::Done);
        }
        let perl = self.walk.perl();
        let scalar = perl.fetch(referent.clone())?;
        let value = scalar.get(perl).value();
        let (is_undef, is_glob) = (matches!(value, Value::Undef), matches!(value, Value::Glob));
        let text = if is_undef { perl.heap().text(b"") } else { perl.stringify(scalar)? };
        let may_stringify = self.options.has(Flags::ALLOW_STRINGIFY) && !is_glob;
        match text.get(perl).string().map_or(&[][..], |text| text.bytes) {
            &[digit @ (b'0' | b'1')] => self.writer.boolean(digit == b'1'),
            [_, ..] if may_stringify => self.string(text)?,
            _ if may_stringify || self.options.has(Flags::ALLOW_UNKNOWN) => return self.null(),
            _ => {
                let reference = self.walk.heap().reference(referent);
                let (before, after) =
                    ("cannot encode reference to scalar '", "' unless the scalar is 0 or 1");
                return self.refuse(before, reference, after);
            }
        }
        Ok(Written::Done)
    }
}
