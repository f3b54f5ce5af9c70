//! The `eggc` command, on the native host.

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: eggc::HugePages = eggc::HugePages;

fn main() {
    std::process::exit(eggc::run_command());
}
