//! Offers a `Draft` to lib/JSON/XS/IO/Output.pm. It is attached to a scalar that is no object,
//! since perl destroys objects in any order at its end. Each sub takes a reference to that scalar,
//! and returns nothing, or an error number and maybe a cause.

use super::{Call, Method, Reply, method};
use crate::dialect::{Problem, Result};
use crate::system::draft::{Draft, Refusal};
use perl_api::Payload;
use std::cell::RefCell;
use std::ffi::CStr;

pub const PACKAGE: &CStr = c"JSON::XS::IO";

pub static METHODS: &[Method] = &[
    method("create_draft", "draft, path", 2..=2, create),
    method("write_draft", "draft, bytes", 2..=2, |call| with_draft(call, Draft::write)),
    method("save_draft", "draft", 1..=1, |call| with_draft(call, |draft, _| draft.save())),
];

struct Attached(RefCell<Draft>);

impl Payload for Attached {
    fn for_thread(&self) -> Option<Self> {
        None
    }
}

fn create(call: &mut Call) -> Result<Reply> {
    let owner = call.arguments[0].view(call.perl).referent().map(|owner| owner.retain());
    let owner = owner.ok_or(Problem::NotOfThisThread(PACKAGE))?;
    let outcome = Draft::beside(bytes(call))
        .map(|draft| _ = call.perl.set_payload(&owner, Attached(RefCell::new(draft)).into()));
    reply(call, outcome)
}

fn with_draft(
    call: &mut Call,
    job: impl FnOnce(&mut Draft, &[u8]) -> std::result::Result<(), Refusal>,
) -> Result<Reply> {
    let owner = call.arguments[0].view(call.perl).referent();
    let draft = owner.and_then(|owner| call.perl.payload::<Attached>(owner));
    let outcome =
        job(&mut draft.ok_or(Problem::NotOfThisThread(PACKAGE))?.0.borrow_mut(), bytes(call));
    reply(call, outcome)
}

fn bytes<'a>(call: &'a Call) -> &'a [u8] {
    call.arguments.get(1).and_then(|bytes| bytes.view(call.perl).string()).unwrap_or_default().bytes
}

fn reply(call: &Call, outcome: std::result::Result<(), Refusal>) -> Result<Reply> {
    let Err(Refusal { errno, cause }) = outcome else { return Ok(Reply::Nothing) };
    let heap = call.perl.heap();
    let cause = cause.map(|cause| heap.text(cause.as_bytes()));
    Ok(Reply::List(heap.list([heap.count(errno as u64)].into_iter().chain(cause))))
}
