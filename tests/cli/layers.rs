//! Imports run one way, as the picture in docs/architecture.md shows.

use crate::support::{files_in, root};

#[test]
fn each_layer_uses_only_those_below_it() {
    let layers: [(&str, &[&str]); 10] = [
        ("editor", &["source", "js", "egg", "pipeline"]),
        ("lsp", &["source", "js", "pipeline", "editor"]),
        ("wasm", &["source", "js", "pipeline", "tooling"]),
        ("source", &[]),
        ("js", &["source"]),
        ("egg", &["source", "js"]),
        ("seqalt", &["source", "js"]),
        ("tooling", &["source", "js", "egg", "pipeline", "editor", "lsp"]),
        ("tools", &[]),
        ("cli", &["tools"]),
    ];
    for (layer, below) in layers {
        for file in files_in(&root().join("src").join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            for path in code.flat_map(|line| line.split("crate::").skip(1)) {
                let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(
                    used == layer || below.contains(&used),
                    "{} uses crate::{path}",
                    file.display()
                );
            }
        }
    }
}
