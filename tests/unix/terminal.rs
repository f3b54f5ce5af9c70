//! The REPL in a real terminal, which tmux provides, and other commands when they are cut short.

use crate::support::{EGGC, Running, Sandbox, eventually, finish};

/// A shell in a window of 100 columns. It is `dash`, which leaves the terminal's mode as it finds it.
struct Window(Sandbox);

impl Window {
    fn new() -> Self {
        let window = Self(Sandbox::with(&[]));
        let shell = format!("HOME=. EGGC='{}' PS1='shell% ' dash -i", *EGGC);
        window.tmux(&["-f", "/dev/null", "new-session", "-d", "-x", "100", "-y", "40", &shell]);
        window.await_last_line("shell%");
        window
    }

    fn with_repl(command: &str) -> Self {
        let window = Self::new();
        window.press(&[command, "Enter"]);
        window.await_last_line("egg>");
        window
    }

    fn tmux(&self, args: &[&str]) -> String {
        finish(&mut self.0.command("tmux", &[&["-S", "socket"], args].concat()), b"").stdout
    }

    fn press(&self, keys: &[&str]) {
        self.tmux(&[&["send-keys"], keys].concat());
    }

    fn screen(&self) -> String {
        self.tmux(&["capture-pane", "-p"]).trim_end().into()
    }

    #[track_caller]
    fn await_last_line(&self, text: &str) {
        eventually(|| self.screen().ends_with(text));
    }

    #[track_caller]
    fn assert_repl_answers(&self) {
        self.press(&["*(6, 7)", "Enter"]);
        self.await_last_line("\n42\negg>");
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.screen());
        }
        self.tmux(&["kill-server"]);
    }
}

#[test]
fn ctrl_d_ends_an_unfinished_entry_and_then_the_repl() {
    let window = Window::with_repl("$EGGC repl");
    window.press(&["array(7,", "Enter"]);
    window.await_last_line("...>");
    window.press(&["C-d"]);
    window.await_last_line("egg>");
    assert!(window.screen().contains("never closed"));
    window.assert_repl_answers();
    window.press(&["C-d"]);
    window.await_last_line("shell%");
}

#[test]
fn ctrl_z_stops_the_whole_job_and_fg_goes_on_with_the_line() {
    // The outer shell stands for `npx`.
    let window = Window::with_repl("sh -c '$EGGC repl || exit'");
    window.press(&["*(6,", "C-z"]);
    window.await_last_line("shell%");
    window.press(&["fg", "Enter"]);
    window.await_last_line("egg> *(6,");
    window.press(&["8", "BSpace", "7)", "Enter"]);
    window.await_last_line("\n42\negg>");
}

#[test]
fn a_line_is_edited_at_the_windows_present_width() {
    let window = Window::with_repl("$EGGC repl");
    window.tmux(&["resize-window", "-x", "40"]);
    // The terminal itself hears of the new size a little later.
    let device = window.tmux(&["display-message", "-p", "#{pane_tty}"]);
    let size = format!("stty size < {device}");
    eventually(|| window.0.shell(&size).stdout.ends_with(" 40\n"));
    window.press(&[r#"array("north", "south", "east", "west", "up", "down")"#]);
    window.await_last_line(r#""down")"#);
    window.press(&["Home", "Space", "Space", "End", "#"]);
    window.await_last_line(r#""down")#"#);
    assert_eq!(window.screen().matches("north").count(), 1);
}

#[test]
fn a_dumb_terminal_gets_prompts_and_no_escapes() {
    let window = Window::with_repl("TERM=dumb $EGGC repl | tee shown");
    window.assert_repl_answers();
    window.press(&["C-d"]);
    window.await_last_line("shell%");
    assert!(window.0.read("shown").ends_with("\negg> 42\negg> "));
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let window = Window::with_repl("stty -g > before; sh -c 'echo $$ > pid; exec $EGGC repl'");
    window.0.shell("kill -TERM $(cat pid)").success();
    window.await_last_line("shell%");
    window.press(&["echo status $?; stty -g > after; echo done", "C-j"]);
    window.await_last_line("status 143\ndone\nshell%");
    assert_eq!(window.0.read("after"), window.0.read("before"));
}

#[test]
fn a_flag_forces_prompts() {
    let shown = Sandbox::with(&[]).pipe(&["repl", "--interactive"], "*(6,\n7)\n").success();
    assert!(shown.ends_with("\negg> ...> 42\negg> "), "{shown}");
}

#[test]
fn an_interrupted_command_leaves_no_draft() {
    let sandbox = Sandbox::with(&[]);
    let names: Vec<String> = (100..500).map(|number| format!("src/{number}.egg")).collect();
    let listed: Vec<&str> = names.iter().map(String::as_str).collect();
    for paths in [&["src"][..], &listed].repeat(4) {
        names.iter().for_each(|name| sandbox.write(name, "print(  1 )"));
        let mut fmt = Running::start(sandbox.eggc_command(&["fmt"]).args(paths));
        while sandbox.read("src/102.egg") != "print(1)\n" && fmt.child.try_wait().unwrap().is_none()
        {
        }
        // It may have ended by now.
        sandbox.shell(&format!("kill -TERM {}", fmt.child.id()));
        fmt.wait();
        assert_eq!(sandbox.files(), names);
    }
}

#[test]
fn a_failed_write_of_json_is_told() {
    let sandbox = Sandbox::with(&[("a.egg", "oops")]);
    let full = sandbox.shell("\"$EGGC\" check --message-format json a.egg > /dev/full");
    assert_eq!(full.status, Some(2));
    assert!(full.stderr.contains("cannot write to standard output"), "{full:#?}");
}

#[test]
fn a_program_from_a_pipe_is_read_once() {
    let piped = Sandbox::with(&[]).shell("echo 'print(42)' | \"$EGGC\" run --node node /dev/stdin");
    assert_eq!(piped.success(), "42\n");
}

#[test]
fn an_error_keeps_its_place_although_the_program_has_broken_what_eggc_needs() {
    let host = "TextDecoder.prototype.decode = null; setTimeout(console.log, 0, 'late');";
    let sandbox = Sandbox::with(&[
        ("a.egg", "do(spoil(), print(1), oops)"),
        ("host.mjs", &format!("export function spoil() {{ {host} }}")),
    ]);
    let run = sandbox.eggc(&["run", "a.egg", "--import", "host.mjs"]);
    assert_eq!((run.status, &*run.stdout), (Some(1), "1\n"));
    assert!(run.stderr.contains("a.egg:1:23"), "{run:#?}");
}

#[test]
fn an_interrupt_stops_the_entry_and_nothing_else() {
    let sandbox = Sandbox::with(&[]);
    let mut repl = sandbox.start(&["repl"]);
    for endless in
        ["do(print(\"looping\"), while(true, 0))", "while(true, print(\"looping\"))"].repeat(8)
    {
        repl.type_line("define(kept, 42)");
        repl.type_line(endless);
        repl.expect("looping");
        repl.signal("INT");
        repl.expect("interrupted");
        repl.type_line("+(kept, 1)");
        assert_eq!(repl.expect(""), "43");
    }
}

#[test]
fn a_user_may_have_no_home() {
    let line =
        "echo ':load ~/a.egg\n+(1, 2)' | env -u HOME unshare --map-user=54321 \"$EGGC\" repl";
    let run = Sandbox::with(&[]).shell(line);
    assert!(run.stdout == "3\n" && run.stderr.contains("cannot read ~/a.egg"), "{run:?}");
}

#[test]
fn a_terminal_may_paste_entries_and_send_bad_bytes() {
    use std::io::Write;
    let sandbox = Sandbox::with(&[(".eggc_history", "#V2\nold(entry)\n")]);
    let mut command =
        sandbox.command("script", &["-qec", &format!("'{}' repl", *EGGC), "/dev/null"]);
    let mut repl = Running::start(command.env("HOME", sandbox.path("")).env("TERM", "xterm"));
    let mut press = |keys: &[u8], reply: &str| {
        repl.await_text("egg> ");
        repl.child.stdin.as_mut().unwrap().write_all(keys).unwrap();
        repl.expect(reply);
    };
    press(b"\x1b[200~define(x, 20)\r+(x,\r 22)\x1b[201~\r", "42");
    press(b"\xE9\r", "not UTF-8");
    press(b"*(x, x)\r", "400");
    press(b"\x1b[A\r", "400");
    press(b"leng\t(\"abc\")\r", "3");
    assert!(
        sandbox.read(".eggc_history").starts_with("#V2\nold(entry)\ndefine(x, 20)\n+(x,\\n 22)\n")
    );
}
