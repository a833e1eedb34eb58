fn main() -> std::process::ExitCode {
    domino_cli::run(std::env::args_os()).into()
}
