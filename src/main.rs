fn main() -> std::process::ExitCode {
    shoal::command_line()
}
