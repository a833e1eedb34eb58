use domino_engine::Engine;
use domino_protocol::{Reply, Request, decode, encode};
use domino_tasks::Host;

/// Through the same encoding as in the browser.
pub fn ask_of(engine: &mut Engine, request: &Request) -> Option<Reply> {
    let convert = &|name: &str, bytes: &[u8], hints: &[_]| Some(domino_formats::convert(name, bytes, hints));
    let host = Host { watch: &(), report: &|_| {}, convert };
    decode(&encode(&engine.answer(decode(&encode(request)).unwrap(), host).ok()?))
}
