//! What we need of the operating system and cannot get from Perl. It knows neither Perl nor JSON.

#[allow(unsafe_code)]
mod attributes;
pub mod draft;
#[allow(unsafe_code)]
mod folder;
#[allow(unsafe_code)]
pub mod forks;
