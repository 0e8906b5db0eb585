//! The loadable part of JSON::XS: joins `json_core`, which knows no Perl, to `perl`, which knows
//! no JSON. docs/architecture.md has the map.

mod coder;
mod decode;
mod encode;
#[allow(unsafe_code)]
mod entry;
mod error;
mod incremental;
mod methods;
mod options;
mod reader;
mod runtime;

use perl_api as perl;
