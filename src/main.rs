//! The `eggc` command.

#[cfg(target_os = "linux")]
#[path = "host/native/memory.rs"]
mod memory;

fn main() -> std::process::ExitCode {
    eggc::main()
}
