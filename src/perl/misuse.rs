//! What safe code cannot do with this crate. Each example is followed by its twin that compiles,
//! so that it fails for no other reason. xt/misuse.t tries what does compile, inside perl.
//!
//! A view cannot be kept across Perl code, but an owned value can.
//! ```compile_fail,E0502
//! # use perl_api::*;
//! fn f(perl: &mut Perl, code: &Scalar) {
//!     let kept = code.view(perl).string();
//!     perl.call(code, &[]);
//!     drop(kept);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(perl: &mut Perl, code: &Scalar) {
//!     let kept = code.view(perl).retain();
//!     perl.call(code, &[]);
//!     drop(kept);
//! }
//! ```
//!
//! Nor can the walk's current value.
//! ```compile_fail,E0502
//! # use perl_api::*;
//! fn f(walk: &mut Walk) {
//!     let kept = walk.current();
//!     walk.perl();
//!     drop(kept);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(walk: &mut Walk) {
//!     let kept = walk.current().retain();
//!     walk.perl();
//!     drop(kept);
//! }
//! ```
//!
//! No Perl code runs while strings are being shared.
//! ```compile_fail,E0502
//! # use perl_api::*;
//! fn f(perl: &mut Perl, table: &mut StringTable) {
//!     let mut strings = SharedStrings::new(perl, table, 0);
//!     perl.free_dropped_values();
//!     strings.string(b"", 0, false);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(perl: &mut Perl, table: &mut StringTable) {
//!     let mut strings = SharedStrings::new(perl, table, 0);
//!     perl.has_dropped_values();
//!     strings.string(b"", 0, false);
//! }
//! ```
//!
//! A payload can go to another thread, so it holds no Perl value.
//! ```compile_fail,E0277
//! # use perl_api::*;
//! struct Holder(Scalar);
//! impl Payload for Holder {
//!     fn for_thread(&self) -> Option<Self> { Some(Self(self.0.clone())) }
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! struct Holder(String);
//! impl Payload for Holder {
//!     fn for_thread(&self) -> Option<Self> { Some(Self(self.0.clone())) }
//! }
//! ```
//!
//! Only a scalar is edited as a string.
//! ```compile_fail,E0308
//! # use perl_api::*;
//! fn f(perl: &mut Perl, value: &Array) {
//!     perl.make_editable(value);
//!     perl.splice(value, 1, b"");
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(perl: &mut Perl, value: &Scalar) {
//!     perl.make_editable(value);
//!     perl.splice(value, 1, b"");
//! }
//! ```
//!
//! Only scalars are elements.
//! ```compile_fail,E0271
//! # use perl_api::*;
//! fn f(heap: Heap, element: Hash) {
//!     heap.list([element]);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(heap: Heap, element: Scalar) {
//!     heap.list([element]);
//! }
//! ```
//!
//! ```compile_fail,E0308
//! # use perl_api::*;
//! fn f(heap: Heap, elements: &mut Vec<Hash>) {
//!     heap.array(elements, 0);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(heap: Heap, elements: &mut Vec<Scalar>) {
//!     heap.array(elements, 0);
//! }
//! ```
//!
//! Copying a hash runs its values' magic.
//! ```compile_fail,E0596
//! # use perl_api::*;
//! fn f(perl: &Perl, hash: &Hash) {
//!     perl.copy_hash(hash);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(perl: &mut Perl, hash: &Hash) {
//!     perl.copy_hash(hash);
//! }
//! ```
//!
//! A look-up dies in a locked hash.
//! ```compile_fail,E0596
//! # use perl_api::*;
//! fn f(perl: &Perl, hash: &Hash) {
//!     perl.look_up_only_key(hash, hash);
//! }
//! ```
//! ```no_run
//! # use perl_api::*;
//! fn f(perl: &mut Perl, hash: &Hash) {
//!     perl.look_up_only_key(hash, hash);
//! }
//! ```
//!
//! Perl frees some of Rust's buffers, so no other allocator may replace ours.
//! ```compile_fail
//! # use perl_api::*;
//! #[global_allocator]
//! static OTHER: std::alloc::System = std::alloc::System;
//! # fn main() {}
//! ```
