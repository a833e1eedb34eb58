//! A server for `dist/`, with the headers that threads need.

use anyhow::{Result, anyhow};
use std::path::{Component, Path};
use tiny_http::{Header, Response, Server};

pub fn run(host: &str, port: u16) -> Result<()> {
    let server = Server::http((host, port))
        .map_err(|error| anyhow!("cannot listen on {host}:{port}: {error}; choose another with --port"))?;
    let headers = crate::dist::headers()?;
    println!("Domino is at http://{}:{port}/", if host == "127.0.0.1" { "localhost" } else { host });
    for request in server.incoming_requests() {
        let path = request.url().split('?').next().unwrap_or_default().trim_start_matches('/');
        let path = Path::new(if path.is_empty() { "index.html" } else { path });
        let stays_inside = path.components().all(|part| matches!(part, Component::Normal(_)));
        let mut response = match std::fs::read(Path::new("dist").join(if stays_inside { path } else { Path::new("") }))
        {
            Ok(bytes) => Response::from_data(bytes),
            Err(_) => Response::from_data("not found").with_status_code(404),
        };
        let own = [("Content-Type", media_type(path)), ("Cache-Control", "no-cache")];
        for (name, value) in headers.iter().map(|(name, value)| (name.as_str(), value.as_str())).chain(own) {
            response
                .add_header(Header::from_bytes(name, value).map_err(|()| anyhow!("the header {name} is not valid"))?);
        }
        // A slow or vanished client must not hold up the others.
        std::thread::spawn(move || request.respond(response));
    }
    Ok(())
}

fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("wasm") => "application/wasm",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        _ => "text/plain; charset=utf-8",
    }
}
