//! The `eggc` command. All input and output happens under `cli`; the compiler is the library.

mod cli;
mod tools;

fn main() -> std::process::ExitCode {
    cli::main()
}
