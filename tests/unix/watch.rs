//! Once things settle, `--watch` has left what a fresh build would.

use std::fs;
use std::os::unix::fs::{MetadataExt, symlink};
use std::os::unix::process::CommandExt;

use crate::generate::random::Rng;

use crate::support::{NATIVE, Running, Sandbox, eventually};

#[test]
fn watch_survives_errors_renames_and_new_files() {
    let sandbox = Sandbox::with(&[("src/a.egg", "print(1)"), ("h.mjs", "export const one = 1")]);
    let mut watcher = sandbox.start(&[
        "build",
        "src",
        "--out-dir",
        "dist",
        "--watch",
        "--format",
        "esm",
        "--import",
        "h.mjs",
    ]);
    let save = |name, text| {
        sandbox.write("draft", text);
        std::fs::rename(sandbox.path("draft"), sandbox.path(name)).unwrap();
    };
    watcher.expect("Built 1 file");
    save("src/a.egg", "print(");
    watcher.expect("The build failed");
    assert!(sandbox.read("dist/a.mjs").contains("log(1)"));

    save("src/a.egg", "print(two)");
    eventually(|| sandbox.read("dist/a.mjs").contains("Undefined binding: two"));
    save("h.mjs", "export const two = 2");
    eventually(|| sandbox.read("dist/a.mjs").contains("import { two }"));
    sandbox.write("src/new/b.egg", "print(3)");
    eventually(|| sandbox.read("dist/new/b.mjs").contains("log(3)"));
}

#[test]
fn watch_follows_one_file_that_goes_and_comes_back() {
    let sandbox = Sandbox::with(&[("a.egg", "print(1)")]);
    let mut watcher = sandbox.start(&["build", "a.egg", "-o", "a.js", "--watch"]);
    watcher.expect("Built 1 file");
    std::fs::remove_file(sandbox.path("a.egg")).unwrap();
    watcher.expect("cannot read a.egg");
    sandbox.write("a.egg", "print(2)");
    eventually(|| sandbox.read("a.js").contains("log(2)"));
}

#[test]
fn watch_follows_imported_egg_and_embedded_javascript() {
    let sandbox = Sandbox::with(&[
        ("a.egg", "print(+(x, y))"),
        ("lib/x.egg", "define(x, 101)"),
        ("lib/y.mjs", "export const y = 201"),
    ]);
    let imports = ["--import=eggc/extras", "--import=lib/x.egg", "--import=lib/y.mjs"];
    let mut watcher =
        sandbox.start(&[&["build", "a.egg", "-o", "a.js", "--watch"], &imports[..]].concat());
    watcher.expect("Built 1 file");
    sandbox.write("lib/x.egg", "define(x,");
    watcher.expect("lib/x.egg:1:");
    sandbox.write("lib/x.egg", "define(x, 102)");
    eventually(|| sandbox.read("a.js").contains("102"));
    sandbox.write("lib/y.mjs", "export const y = 202");
    eventually(|| sandbox.read("a.js").contains("202"));
}

#[test]
fn random_file_operations_end_in_a_fresh_build() {
    const FOLDERS: [&str; 6] = ["v1", "v2", "v1/sub", "v2/sub", "v1/moved", "lib"];
    for seed in 1..=3 {
        let mut rng = Rng::with_seed(seed);
        let sandbox = Sandbox::with(&[
            ("v1/a.egg", "1"),
            ("v2/a.egg", "2"),
            ("lib/c.egg", "3"),
            ("far/x", "4"),
        ]);
        let relink = |target: &str, name: &str| {
            _ = symlink(target, sandbox.path("link"))
                .and_then(|()| fs::rename(sandbox.path("link"), sandbox.path(name)));
            _ = fs::remove_file(sandbox.path("link"));
        };
        relink("v1", "src");
        let mut watcher =
            sandbox.start(&["build", "src", "--out-dir", "dist", "--watch", "--source-map"]);
        watcher.expect("Built");
        for step in 0..72 {
            let (folder, name) =
                (rng.choice(FOLDERS).unwrap(), rng.choice(["a", "b", "c"]).unwrap());
            let (file, text) = (format!("{folder}/{name}.egg"), format!("print({step})"));
            match rng.u8(..12) {
                0..3 => sandbox.write(&file, text),
                3 => sandbox.write("far/x", text),
                4 => relink(sandbox.path("far/x").to_str().unwrap(), &file),
                5 => relink(rng.choice(["v1", "v2"]).unwrap(), "src"),
                6 => relink("../lib", "src/linked"),
                7 => _ = fs::rename(sandbox.path("v1/sub"), sandbox.path("v1/moved")),
                8 => _ = fs::remove_file(sandbox.path(&format!("{folder}/b.egg"))),
                9 => _ = fs::remove_dir_all(sandbox.path("dist")),
                10 => _ = fs::remove_file(sandbox.path(&format!("dist/{name}.js.map"))),
                _ => _ = fs::write(sandbox.path("dist/a.js"), "spoilt"),
            }
            if step % 6 == 5 {
                _ = fs::remove_dir_all(sandbox.path("same"));
                sandbox.eggc(&["build", "src", "--out-dir", "same", "--source-map"]).success();
                let fresh: Vec<_> = sandbox
                    .shell("cd same; find . -type f")
                    .success()
                    .lines()
                    .map(String::from)
                    .collect();
                assert!(!fresh.is_empty());
                eventually(|| {
                    fresh.iter().all(|file| {
                        sandbox.read(&format!("dist/{file}"))
                            == sandbox.read(&format!("same/{file}"))
                    })
                });
            }
        }
    }
}

#[test]
fn a_failed_write_is_told_once_and_tried_again() {
    let sandbox = Sandbox::with(&[("src/a.egg", "print(1)"), ("dist", "in the way")]);
    let mut watcher = sandbox.start(&["build", "src", "--out-dir", "dist", "--watch"]);
    watcher.expect("The build failed");
    sandbox.write("src/ignored.txt", "");
    std::thread::sleep(std::time::Duration::from_millis(700));
    fs::remove_file(sandbox.path("dist")).unwrap();
    assert_eq!(watcher.expect(""), "Built 1 file. Watching for changes.");
    assert!(sandbox.read("dist/a.js").contains("log(1)"));
}

#[test]
fn natively_folders_that_are_unreadable_or_not_searched_are_left_alone() {
    let sandbox = Sandbox::with(&[
        ("src/a.egg", "1"),
        ("src/shut/b.egg", "2"),
        ("src/node_modules/x/c.egg", "3"),
        ("src/.git/d", ""),
    ]);
    // Root can read anything, so the watcher runs as nobody.
    sandbox.shell(&format!("cp '{NATIVE}' eggc; chmod 777 .; chmod 000 src/shut")).success();
    let mut command = sandbox.command("./eggc", &["build", "src", "--out-dir", "dist", "--watch"]);
    if sandbox.path("src").metadata().unwrap().uid() == 0 {
        command.uid(65534);
    }
    let mut watcher = Running::start(&mut command);
    watcher.expect("cannot search src/shut");
    let subscriptions = format!(
        "cat /proc/{}/fdinfo/* 2>/dev/null | grep -c '^inotify' || true",
        watcher.child.id()
    );
    assert_eq!(sandbox.shell(&subscriptions).success(), "1\n");
    sandbox.write("src/a.egg", "print(4)");
    assert_eq!(watcher.expect(""), "Built 1 file. Watching for changes.");
    sandbox.shell("chmod 755 src/shut").success();
    eventually(|| sandbox.path("dist/shut/b.js").exists());
}

#[test]
fn watch_follows_the_lines_of_a_program() {
    let sandbox = Sandbox::with(&[("main.egg", "#import \"./lib/a.egg\"\nprint(x)")]);
    let mut watch = sandbox.start(&["build", "main.egg", "-o", "out.js", "--watch"]);
    watch.expect("no such file");
    sandbox.write("lib/b.egg", "define(y, 111)");
    sandbox.write("lib/a.egg", "#import \"./b.egg\"\ndefine(x, y)");
    eventually(|| sandbox.read("out.js").contains("111"));
    sandbox.write("lib/b.egg", "define(y, 222)");
    eventually(|| sandbox.read("out.js").contains("222"));
}
