//! The `wearout` command.

fn main() -> std::process::ExitCode {
    wearout::command_line()
}
