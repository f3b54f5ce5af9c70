//! One test for each golden file. docs/testing.md describes them.
//!
//! ```sh
//! cargo test --test golden js::          # compares the JavaScript, in a few seconds
//! cargo test --test golden out::egg/records
//! ```

#[path = "../support/mod.rs"]
mod support;

use libtest_mimic::{Arguments, Failed, Trial};
use support::{Outcome, eggc, programs, root};

fn main() {
    let mut trials = Vec::new();
    let mut add = |kind: &str, program: &str, test: fn(&str) -> Result<(), Failed>| {
        let (name, program) =
            (program.replacen("fixtures/", &format!("{kind}::"), 1), program.to_owned());
        trials.push(Trial::test(name, move || test(&program)));
    };
    // Each example in a folder of its own has several files, and tests of its own.
    let examples =
        programs("examples").into_iter().filter(|program| program.matches('/').count() == 2);
    for program in ["egg", "extras", "seqalt"].into_iter().flat_map(programs).chain(examples) {
        add("js", &program, compiles_to_its_js);
        add("out", &program, prints_its_out);
    }
    programs("explained").iter().for_each(|program| add("js", program, is_explained));
    programs("diagnostics").iter().for_each(|program| add("stderr", program, gets_its_messages));
    programs("failures").iter().for_each(|program| add("stderr", program, fails_as_told));
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn imports_for(program: &str) -> &'static [&'static str] {
    if program.contains("/extras/") { &["--import", "eggc/extras"] } else { &[] }
}

fn compiles_to_its_js(program: &str) -> Result<(), Failed> {
    let flags = if program.contains("/optimized/") { &["-O"][..] } else { &[] };
    let build = eggc(&[&["build", program], flags, imports_for(program)].concat());
    // Its `.out` file says that it is rejected.
    if build.status == Some(1) && read(program, "js").is_empty() {
        return Ok(());
    }
    expect_status(&build, 0)?;
    compare_with_file(program, "js", &build.stdout)
}

/// A `.out` file is never rewritten.
fn prints_its_out(program: &str) -> Result<(), Failed> {
    // For the other folders, one `diff` in tests/cli covers the other two ways.
    let is_run_every_way = program.contains("/extras/") || program.contains("/examples/");
    let modes: &[&[&str]] =
        if is_run_every_way { &[&[], &["-O"], &["--interpret"]] } else { &[&[]] };
    for &mode in modes {
        let test =
            eggc(&[&["test", program, "--timeout", "120"], mode, imports_for(program)].concat());
        if test.status != Some(0) {
            return Err(format!("with {mode:?}:\n{}{}", test.stdout, test.stderr).into());
        }
    }
    Ok(())
}

fn is_explained(program: &str) -> Result<(), Failed> {
    let format = if program.ends_with("module.egg") { "esm" } else { "script" };
    let build = eggc(&["build", "--explain", program, "--format", format]);
    expect_status(&build, 0)?;
    compare_with_file(program, "js", &build.stdout)
}

fn gets_its_messages(program: &str) -> Result<(), Failed> {
    let outcome =
        eggc(&support::command_for(program).iter().map(String::as_str).collect::<Vec<_>>());
    outcome.fails(1, "fixtures/diagnostics");
    compare_with_file(program, "stderr", &outcome.stderr)
}

fn fails_as_told(program: &str) -> Result<(), Failed> {
    let run = eggc(&["run", program]);
    expect_status(&run, 1)?;
    compare_with_file(program, "stderr", &run.stderr)
}

fn expect_status(outcome: &Outcome, status: i32) -> Result<(), Failed> {
    if outcome.status == Some(status) { Ok(()) } else { Err(format!("{outcome:#?}").into()) }
}

fn read(program: &str, extension: &str) -> String {
    std::fs::read_to_string(root().join(program).with_extension(extension)).unwrap_or_default()
}

/// `UPDATE_GOLDEN=1` rewrites the file.
fn compare_with_file(program: &str, extension: &str, actual: &str) -> Result<(), Failed> {
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        std::fs::write(root().join(program).with_extension(extension), actual)?;
    }
    Ok(compare(&read(program, extension), actual)?)
}

fn compare(expected: &str, actual: &str) -> Result<(), String> {
    if expected == actual {
        return Ok(());
    }
    Err(similar_asserts::SimpleDiff::from_str(expected, actual, "expected", "actual").to_string())
}
