//! The methods that take or give a whole text.

use super::{Call, Reply};
use crate::coder::Coder;
use crate::decode::with_text;
use crate::encode::{self, Destination};
use crate::error::{Fault, Origin, parse_pointer};
use crate::perl::{Owned, Result};
use json_core::parse::Validator;
use json_core::pointer::Seek;

pub fn encode_json(call: &mut Call) -> Result<Reply> {
    encode_with(call, &Coder::for_functions(), call.argument(0), Destination::Scalar)
}

pub fn encode(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    encode_with(call, &coder, call.argument(1), Destination::Scalar)
}

pub fn encode_with(
    call: &mut Call,
    coder: &Coder,
    data: Owned,
    destination: Destination,
) -> Result<Reply> {
    let text = encode::encode(call.perl, call.runtime, coder, data, destination)?;
    Ok(text.map_or(Reply::Nothing, Reply::One))
}

pub fn decode_json(call: &mut Call) -> Result<Reply> {
    decode_with(call, &Coder::for_functions(), call.argument(0), Origin::Scalar)
}

pub fn decode(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    decode_with(call, &coder, call.argument(1), Origin::Scalar)
}

pub fn decode_with(call: &mut Call, coder: &Coder, text: Owned, origin: Origin) -> Result<Reply> {
    with_text(call.perl, call.runtime, coder, text, origin, |decoder, input| decoder.whole(input))
        .map(Reply::One)
}

pub fn decode_prefix(call: &mut Call) -> Result<Reply> {
    let (coder, heap) = (call.coder()?, call.perl.heap());
    let text = call.argument(1);
    with_text(call.perl, call.runtime, &coder, text, Origin::Scalar, |decoder, input| {
        let (value, end) = decoder.prefix(&input.text, &input.grammar)?;
        Ok(Reply::List(heap.list([value, heap.count(input.original_offset(end))])))
    })
}

pub fn decode_at_pointer(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    let spelling = call.perl.utf8_of(call.argument(2))?;
    let pointer = parse_pointer(call.perl, &spelling)?;
    let (text, has_default) = (call.argument(1), call.arguments.count > 3);
    let found =
        with_text(call.perl, call.runtime, &coder, text, Origin::Scalar, |decoder, input| {
            let mut seek = Seek::new(&pointer);
            decoder.inspect(input, &mut seek)?;
            match seek.found {
                Some(offset) => {
                    Ok(Some(decoder.value(&input.text, &input.grammar, offset, pointer.depth())?.0))
                }
                None if has_default => Ok(None),
                None => Err(Fault::of_pointer(&spelling, "finds nothing")),
            }
        })?;
    Ok(Reply::One(match found {
        Some(value) => value,
        None => call.perl.copy(call.argument(3))?,
    }))
}

pub fn assert_valid(call: &mut Call) -> Result<Reply> {
    let coder = call.coder()?;
    let text = call.argument(1);
    with_text(call.perl, call.runtime, &coder, text, Origin::Scalar, |decoder, input| {
        decoder.inspect(input, &mut Validator)
    })?;
    Ok(Reply::One(call.perl.heap().boolean(true)))
}
