//! The claims and the generator of the seeded property tests.

#[path = "../../src/json/tests/properties/claims/mod.rs"]
pub mod claims;
#[path = "../../src/json/tests/properties/generate.rs"]
pub mod generate;
