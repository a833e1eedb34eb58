//! `UPDATE_HEADER=1` writes the header instead of checking it.

#[test]
fn the_header_matches_the_source() {
    let folder = env!("CARGO_MANIFEST_DIR");
    let config = cbindgen::Config {
        language: cbindgen::Language::C,
        cpp_compat: true,
        line_length: 120,
        include_guard: Some("DOMINO_H".into()),
        header: Some(
            "/* libdomino: domino-parity cuts for the TSP. Generated from crates/capi/src; do not edit. */".into(),
        ),
        ..cbindgen::Config::default()
    };
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(format!("{folder}/src/lib.rs"))
        .generate()
        .unwrap()
        .write(&mut header);
    let path = format!("{folder}/include/domino.h");
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write(&path, &header).unwrap();
    }
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        String::from_utf8(header).unwrap(),
        "run this test with UPDATE_HEADER=1"
    );
}
