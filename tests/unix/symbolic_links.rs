//! Writing output loses nothing, and treats links as a shell does.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::Sandbox;

#[test]
fn a_source_is_never_overwritten() {
    let sandbox = Sandbox::with(&[
        ("a.txt", "1"),
        ("b.egg", "2"),
        ("x.js.map", "3"),
        ("h.mjs", "export const h = 1"),
    ]);
    symlink("a.txt", sandbox.path("link.js")).unwrap();
    for args in [
        &["a.txt", "-o", "a.txt"][..],
        &["a.txt", "-o", "./new/../a.txt"],
        &["a.txt", "-o", "link.js"],
        &["a.txt", "-o", "b.egg"],
        &["x.js.map", "-o", "x.js", "--source-map"],
        &["a.txt", "-o", "h.mjs", "--import", "h.mjs"],
    ] {
        sandbox.eggc(&[&["build"], args].concat()).fails(2, "would overwrite a source file");
    }
    assert_eq!(["a.txt", "b.egg", "x.js.map"].map(|name| sandbox.read(name)), ["1", "2", "3"]);
}

#[test]
fn replacing_keeps_links_permissions_and_devices() {
    let sandbox = Sandbox::with(&[("real.js", "old")]);
    std::fs::set_permissions(sandbox.path("real.js"), std::fs::Permissions::from_mode(0o750))
        .unwrap();
    symlink("real.js", sandbox.path("link.js")).unwrap();
    sandbox.eggc(&["build", "-e", "print(1)", "-o", "link.js"]).success();
    assert!(
        sandbox.path("link.js").is_symlink() && sandbox.read("real.js").contains("console.log(1)")
    );
    assert_eq!(sandbox.path("real.js").metadata().unwrap().permissions().mode() & 0o777, 0o750);

    let piped = sandbox
        .shell("mkfifo pipe; \"$EGGC\" build -e 'print(2)' -o pipe & cat pipe; test -p pipe");
    assert!(piped.success().contains("console.log(2)"));
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let sandbox = Sandbox::with(&[]);
    symlink("/dev/stdout", sandbox.path("out")).unwrap();
    let code = sandbox.eggc(&["build", "-e", "1"]).success();
    for (output, redirect) in [
        ("/dev/stdout", ""),
        ("out", ""),
        ("/dev/stderr", "2>&1"),
        ("/dev/fd/5", "5>&1"),
        ("/proc/self/fd/1", ""),
    ] {
        let build = format!("\"$EGGC\" build -e 1 -o {output} {redirect}");
        sandbox
            .shell(&format!(
                "echo keep > a; {{ {build}; }} >> a; {{ echo x; {build}; echo y; }} > b"
            ))
            .success();
        assert_eq!(
            [sandbox.read("a"), sandbox.read("b")],
            [format!("keep\n{code}"), format!("x\n{code}y\n")]
        );
    }
    sandbox.eggc(&["build", "-e", "1", "-o", "out", "--source-map"]).fails(2, "=inline");
}

#[test]
fn a_folder_is_no_output_file() {
    let sandbox = Sandbox::with(&[("old/a", ""), ("file", "keep")]);
    for output in ["new/", "new/.", "old", "old/", "file/", ".."] {
        sandbox.eggc(&["build", "-e", "1", "-o", output]).fails(2, "--out-dir");
    }
    assert_eq!(sandbox.files(), ["file", "old/a"]);
}

#[test]
fn every_link_stays_a_link() {
    let sandbox = Sandbox::with(&[
        ("a.egg", "print(h)"),
        ("h.mjs", "export const h = 7"),
        ("hard.js", &"x".repeat(999)),
    ]);
    sandbox.shell("ln -s a/b/o.mjs next; ln -s next o.mjs; ln hard.js twin.js; ln a.egg source.js; ln -s loop loop").success();
    // The first build finds the link dangling.
    for _ in 0..2 {
        sandbox
            .eggc(&["build", "a.egg", "-o", "o.mjs", "--import", "h.mjs", "--source-map"])
            .success();
        assert!(sandbox.path("o.mjs").is_symlink() && sandbox.path("next").is_symlink());
        assert_eq!(sandbox.node(&["o.mjs"]).success(), "7\n");
        assert!(sandbox.read("a/b/o.mjs").ends_with("=../../o.mjs.map\n"));
        assert!(sandbox.read("o.mjs.map").contains("[\"a.egg\"]"));
    }
    sandbox.eggc(&["build", "-e", "1", "-o", "hard.js"]).success();
    assert_eq!(sandbox.read("twin.js"), sandbox.eggc(&["build", "-e", "1"]).success());
    sandbox.eggc(&["build", "a.egg", "-o", "source.js"]).fails(2, "overwrite a source");
    sandbox.shell("\"$EGGC\" build - -o twin.js < hard.js").fails(2, "overwrite a source");
    sandbox.eggc(&["build", "-e", "1", "-o", "loop"]).fails(2, "cannot write loop");
    assert!(sandbox.path("loop").is_symlink());
}

#[test]
fn searches_follow_linked_folders_once() {
    let sandbox = Sandbox::with(&[("src/z/a.egg", "1"), ("lib/b.egg", "2"), ("outside.egg", "3")]);
    sandbox.shell("ln -s ../lib src/lib; ln -s z src/alias; ln -s .. src/up; ln -s ../src lib/back; ln -s nowhere src/gone").success();
    sandbox.eggc(&["build", "src", "--out-dir", "dist"]).success();
    assert_eq!(sandbox.shell("find dist -type f | sort").success(), "dist/lib/b.js\ndist/z/a.js\n");
    assert!(sandbox.eggc(&["diff", "src"]).success().starts_with("2 programs"));
}

#[test]
fn a_link_leads_where_the_system_says() {
    let sandbox = Sandbox::with(&[("o.js", "precious"), ("real/deep/keep", "")]);
    sandbox.shell("ln -s real/deep linked; ln -s linked/../o.js link.js").success();
    sandbox.eggc(&["build", "-e", "print(1)", "-o=link.js"]).success();
    assert!(sandbox.read("o.js") == "precious" && sandbox.read("real/o.js").contains("log(1)"));
}

#[test]
fn a_file_runs_once_under_whatever_path_and_its_lines_start_from_where_it_is() {
    let sandbox = Sandbox::with(&[
        ("lib/a.egg", "#import \"./b.egg\"\nprint(x)"),
        ("lib/b.egg", "define(x, 1)"),
        ("main.egg", "#import \"./alias.egg\"\n#import \"./lib/a.egg\"\n0"),
    ]);
    symlink("lib/a.egg", sandbox.path("alias.egg")).unwrap();
    sandbox.eggc(&["build", "main.egg", "--import", "alias.egg", "-o", "a.js"]).success();
    assert_eq!(sandbox.node(&["a.js"]).success(), "1\n");
    assert_eq!(sandbox.eggc(&["run", "main.egg"]).success(), "1\n");
}
