//! The `eggc` command, as a native binary.

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: eggc::HugePages = eggc::HugePages;

fn main() {
    std::process::exit(eggc::run_command());
}
