use domino_engine::{Engine, Host};
use domino_protocol::{Reply, Request, Source, decode, encode};
use domino_separator::Monitor;
use domino_solver::Watch;

struct Silent;

impl Monitor for Silent {}

impl Watch for Silent {}

impl Host for Silent {
    fn say(&self, _: &str) {}
    fn unique_number(&self) -> u64 {
        1
    }
    fn convert(&self, source: &Source) -> Option<Result<domino_formats::Converted, domino_formats::Error>> {
        Some(domino_formats::convert(&source.name, &source.bytes, &source.hints))
    }
}

/// Through the same encoding as in the browser.
pub fn ask_of(engine: &mut Engine, request: &Request) -> Option<Reply> {
    decode(&encode(&engine.answer(decode(&encode(request)).unwrap(), &Silent).ok()?))
}
