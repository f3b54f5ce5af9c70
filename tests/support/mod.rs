//! Runs the binary as a user would. The three sets of tests share this, and each uses a part.
#![allow(dead_code)]

mod deadline;

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

pub use deadline::Deadline;

pub const NATIVE: &str = env!("CARGO_BIN_EXE_eggc");

/// The command under test. `EGGC_PACKAGE` names the npm package's, and then the tests whose names
/// have `natively` are left out.
pub static EGGC: LazyLock<String> =
    LazyLock::new(|| std::env::var("EGGC_PACKAGE").unwrap_or(NATIVE.into()));

#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// What a command printed, having succeeded without a word on standard error.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }

    /// Asserts a failure with this status, this on standard error, and nothing on standard output.
    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == Some(status) && self.stderr.contains(message) && self.stdout.is_empty(),
            "{self:#?}"
        );
    }
}

pub fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _deadline = Deadline::for_process(&child, command);
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_vec());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: output.status.code(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

pub fn command(folder: &Path, program: &str, args: &[impl AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(folder);
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "FORCE_COLOR", "EGGC_NODE"] {
        command.env_remove(variable);
    }
    // Node reads these as it starts, which can take longer than all the rest. No test needs a network.
    command.env_remove("NODE_EXTRA_CA_CERTS");
    #[cfg(unix)]
    reset_signals(&mut command);
    command
}

/// Under `nohup` or `&`, the tests start with some signals ignored, and eggc would keep ignoring those.
#[cfg(unix)]
fn reset_signals(command: &mut Command) {
    let reset = || {
        for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM] {
            // SAFETY: this only restores the default.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        Ok(())
    };
    // SAFETY: `signal` may be called between `fork` and `exec`.
    unsafe { std::os::unix::process::CommandExt::pre_exec(command, reset) };
}

/// Runs eggc in the project's folder.
pub fn eggc(args: &[&str]) -> Outcome {
    finish(&mut command(root(), &EGGC, args), b"")
}

pub fn root() -> &'static Path {
    env!("CARGO_MANIFEST_DIR").as_ref()
}

/// A folder of its own for one test.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// Every file in it, in order.
    pub fn files(&self) -> Vec<String> {
        files_in(self.0.path())
            .iter()
            .map(|path| with_slashes(path.strip_prefix(self.0.path()).unwrap()))
            .collect()
    }

    pub fn command(&self, program: &str, args: &[&str]) -> Command {
        command(self.0.path(), program, args)
    }

    pub fn eggc_command(&self, args: &[&str]) -> Command {
        self.command(&EGGC, args)
    }

    pub fn eggc(&self, args: &[&str]) -> Outcome {
        self.pipe(args, "")
    }

    pub fn pipe(&self, args: &[&str], input: &str) -> Outcome {
        finish(&mut self.eggc_command(args), input.as_bytes())
    }

    pub fn node(&self, args: &[&str]) -> Outcome {
        finish(&mut self.command("node", args), b"")
    }

    /// Runs a shell script, in which `$EGGC` is the binary.
    pub fn shell(&self, script: &str) -> Outcome {
        finish(self.command("bash", &["-o", "pipefail", "-c", script]).env("EGGC", &*EGGC), b"")
    }

    pub fn start(&self, args: &[&str]) -> Running {
        Running::start(&mut self.eggc_command(args))
    }
}

/// A command that goes on running. It is ended when this is dropped.
pub struct Running {
    pub child: Child,
    /// Both standard output and standard error.
    output: BufReader<std::io::PipeReader>,
    _deadline: Deadline,
}

impl Running {
    pub fn start(command: &mut Command) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let child = command
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        command.stdout(Stdio::null()).stderr(Stdio::null());
        Self {
            _deadline: Deadline::for_process(&child, command),
            child,
            output: BufReader::new(reader),
        }
    }

    pub fn type_line(&mut self, line: &str) {
        writeln!(self.child.stdin.as_mut().unwrap(), "{line}").unwrap();
    }

    /// Reads on to the next line that has this text, and returns that line.
    #[track_caller]
    pub fn expect(&mut self, text: &str) -> String {
        let mut lines = self.output.by_ref().lines().map(Result::unwrap);
        lines
            .find(|line| line.contains(text))
            .unwrap_or_else(|| panic!("it ended without saying {text:?}"))
    }

    /// The same for text that ends no line, such as a prompt.
    pub fn await_text(&mut self, text: &str) {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            seen.push(self.output.by_ref().bytes().next().expect(text).unwrap());
        }
    }

    /// Its exit status, unless a signal ends it.
    pub fn wait(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            deadline::end(self.child.id());
        }
        _ = self.child.wait();
    }
}

/// Waits for something that another process does. The deadline only keeps a failure from hanging.
#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool) {
    use std::time::{Duration, Instant};
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().map(Result::unwrap);
    entries.filter(|entry| !entry.file_type().is_dir()).map(|entry| entry.into_path()).collect()
}

/// The programs under a folder of `fixtures`, as paths from the project's folder.
pub fn programs(folder: &str) -> Vec<String> {
    let mut files = files_in(&root().join("fixtures").join(folder));
    files.retain(|file| file.extension().is_some_and(|end| end == "egg" || end == "seqalt"));
    assert!(!files.is_empty(), "no programs in {folder}");
    files.iter().map(|file| with_slashes(file.strip_prefix(root()).unwrap())).collect()
}

pub fn with_slashes(path: &Path) -> String {
    path.display().to_string().replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn nest(depth: usize, open: &str, middle: &str, close: &str) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

pub fn list(count: usize, item: impl Fn(usize) -> String, separator: &str) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// The arguments that make a program of `fixtures/diagnostics` show its messages.
pub fn command_for(program: &str) -> Vec<String> {
    let text = String::from_utf8_lossy(&std::fs::read(root().join(program)).unwrap()).into_owned();
    let command = text.lines().next().and_then(|line| line.strip_prefix("# eggc "));
    command.unwrap_or("check").split(' ').chain([program]).map(String::from).collect()
}
