//! `--import eggc/extras`. What each extra does is in `fixtures/extras`.

use crate::support::{Sandbox, eggc};

const EXTRAS: &str = "--import=eggc/extras";

#[test]
fn every_command_takes_them() {
    let sandbox = Sandbox::with(&[("a.egg", "print(%(7, 4))")]);
    assert_eq!(sandbox.eggc(&["run", "a.egg", EXTRAS]).success(), "3\n");
    assert_eq!(sandbox.eggc(&["run", "a.egg", "--import", "eggc\\extras"]).success(), "3\n");
    assert_eq!(sandbox.eggc(&["check", "a.egg", EXTRAS]).success(), "");
    assert!(sandbox.eggc(&["diff", "a.egg", EXTRAS]).success().contains("1 agreed"));
    let entries = "define(n, %(7, 4))\nset(%, +)\n%(n, 4)\n";
    assert!(sandbox.pipe(&["repl", EXTRAS], entries).success().ends_with("7\n"));
    for output in ["a.js", "a.mjs"] {
        sandbox.eggc(&["build", "a.egg", EXTRAS, "-o", output]).success();
        assert!(sandbox.read(output).contains("7 % 4") && !sandbox.read(output).contains("import"));
        assert_eq!(sandbox.node(&[output]).success(), "3\n");
    }
}

#[test]
fn the_later_import_wins() {
    let sandbox = Sandbox::with(&[("h.mjs", "export const floor = () => 'mine'")]);
    for mode in [&[][..], &["--interpret"]] {
        let run = |imports: [&str; 2]| {
            sandbox
                .eggc(&[&["run", "-e", "print(floor(2))"], &imports[..], mode].concat())
                .success()
        };
        assert_eq!(run([EXTRAS, "--import=h.mjs"]), "mine\n");
        assert_eq!(run(["--import=h.mjs", EXTRAS]), "2\n");
    }
}

#[test]
fn a_program_that_lacks_them_is_told_the_line() {
    for program in ["%(1, 2)", "<=(1, 2)", "floor(1)", "push(array(), 1)", "dict()", "random()"] {
        eggc(&["run", "-e", program]).fails(1, "`#import \"eggc/extras\"`");
    }
    eggc(&["run", "-e", "1", "--import", "extras.mjs"]).fails(2, "are eggc/extras");
}

#[test]
fn both_runs_of_a_comparison_get_the_same_random_numbers() {
    let sandbox = Sandbox::with(&[("a.egg", "print(array(random(), random()))")]);
    assert!(sandbox.eggc(&["diff", "a.egg", EXTRAS]).success().contains("1 agreed"));
}

#[test]
fn the_example() {
    let run = eggc(&["run", "fixtures/examples/extras/tally.egg", EXTRAS]);
    assert_eq!(run.success(), "Said an odd number of times: one,egg,eggs,red,blue,hens\n");
}
