fn main() {
    println!("cargo::rerun-if-changed=src/catch.cpp");
    #[cfg(feature = "highs")]
    cc::Build::new().cpp(true).file("src/catch.cpp").flag_if_supported("/EHs").compile("domino_catch");
}
