//! Hints for a word that is undefined because an import has gone wrong.

use super::Linter;
use crate::compiler::egg::forms::NodeId;
use crate::compiler::egg::link;
use crate::compiler::egg::syntax::foreign;
use crate::compiler::imports::{self, Kind, ModuleId, specifiers};
use crate::compiler::source::diagnostic::quoted;
use crate::compiler::source::{Locator, is_blank};

impl Linter<'_> {
    pub(super) fn import_hint(&self, word: &str, node: NodeId) -> Option<String> {
        let offset = self.program[node].span.start;
        self.import_as_call(word, node)
            .or_else(|| self.with_module_name(word, offset))
            .or_else(|| self.unexported(word, offset))
            .or_else(|| self.near_miss(offset))
            .or_else(|| self.unseen_module(word, offset))
    }

    /// `import("lib.egg")`.
    fn import_as_call(&self, word: &str, node: NodeId) -> Option<String> {
        let (_, &[argument]) = self.program.call_of(node)? else { return None };
        // What `require` gets is a specifier already, as in `require("fs")`.
        let required = self
            .program
            .literal_text(argument)
            .filter(|text| word == "require" && !text.contains(is_blank));
        let specifier =
            required.or_else(|| imports::file_named_in(self.program.source_of(argument)));
        foreign::means_import(word).then(|| foreign::how_to_import(specifier))
    }

    /// `fs.readFileSync`, after `#import "node:fs"`.
    fn with_module_name(&self, word: &str, offset: u32) -> Option<String> {
        let Self { program, bindings } = self;
        let (prefix, name) = word.split_once('.')?;
        let is_meant = |id: ModuleId| {
            program.graph.modules[id]
                .import
                .specifier
                .split([':', '/', '.'])
                .any(|part| part == prefix)
                && link::offers(program, bindings, id).iter().any(|it| it.0 == name)
        };
        let is_imported = program.graph.seen_by(self.module_at(offset)).any(is_meant);
        is_imported.then(|| {
            format!("an import gives each of its names by itself; write just {}", quoted(name))
        })
    }

    /// A host module has the word, but not as a named export.
    fn unexported(&self, word: &str, offset: u32) -> Option<String> {
        let graph = self.program.graph;
        graph.seen_by(self.module_at(offset)).find_map(|id| {
            let import = &graph.modules[id].import;
            let Kind::JavaScript(module) = &import.kind else { return None };
            let fault = if module.default_export.as_deref() == Some(word) {
                "has it as its default export, and Egg sees only named ones"
            } else if module.own_names.iter().any(|name| name == word) {
                "has it, but does not export it"
            } else {
                return None;
            };
            Some(format!("{} {fault}; add `export {{ {word} }};` there", import.file_name()))
        })
    }

    /// A comment such as `# import lib.egg`, or an `#import` that does not stand at the top.
    fn near_miss(&self, offset: u32) -> Option<String> {
        let file = self.program.graph.sources.file_at(offset);
        let text = file.source.shown_text();
        let real_lines = imports::import_lines(text);
        let comments = &self.program.comments;
        let own = &comments[comments.partition_point(|it| it.start < file.start)..];
        own.iter().take_while(|it| it.start < file.span().end).find_map(|comment| {
            let start = comment.start - file.start;
            let specifier = imports::near_miss(comment.of(self.program.text))?;
            let is_real = real_lines.binary_search_by_key(&start, |line| line.span.start).is_ok();
            (!is_real).then(|| {
                let line = Locator::new(text).locate(start).line + 1;
                format!(
                    "line {line} is only a comment; {}",
                    foreign::how_to_import(Some(specifier))
                )
            })
        })
    }

    /// Some other part of the program has the word, but this file does not import that part.
    fn unseen_module(&self, word: &str, offset: u32) -> Option<String> {
        let Self { program, bindings } = self;
        let (graph, own) = (program.graph, self.module_at(offset));
        let has_word =
            |&id: &ModuleId| link::offers(program, bindings, id).iter().any(|it| it.0 == word);

        let later_options = &graph.options[graph.modules[own].options_seen..];
        if let Some(option) = later_options.iter().copied().filter(|&id| id != own).find(has_word) {
            let name = graph.modules[option].import.name();
            return Some(format!(
                "{name} has {}, but its `--import` comes after this file's; put it first, or start this file with `{}`",
                quoted(word),
                self.line_that_imports(option, offset)
            ));
        }
        // A module that runs later may need this file, and then importing it would close a cycle.
        let could_be_imported = |&id: &ModuleId| {
            !matches!(graph.modules[id].import.kind, Kind::Extras)
                && !graph.seen_by(own).any(|seen| seen == id)
                && !graph.leads_to(id, own)
                && !graph.seen_by(id).any(|seen| seen == own)
        };
        let Some(home) = graph.modules.indices().filter(has_word).find(could_be_imported) else {
            let is_importer = |&id: &ModuleId| id != own && graph.leads_to(id, own);
            let importer = graph.files.iter().copied().filter(has_word).find(is_importer)?;
            return Some(format!(
                "{} has it, but a file cannot see the one that imports it; pass it as an argument, or move it into a file that both import",
                graph.modules[importer].import.name()
            ));
        };
        Some(format!(
            "{} has it, and each file names its own imports; start this one with `{}`",
            graph.modules[home].import.name(),
            self.line_that_imports(home, offset)
        ))
    }

    /// The `#import` line that the file at `offset` would need for a module.
    pub(super) fn line_that_imports(&self, module: ModuleId, offset: u32) -> String {
        let graph = self.program.graph;
        let import = &graph.modules[module].import;
        let specifier = match import.source() {
            Some(source) => {
                specifiers::relative(graph.sources.file_at(offset).source.name(), source.name())
            }
            None => import.specifier.clone(),
        };
        format!("#import \"{specifier}\"")
    }

    pub(super) fn module_at(&self, offset: u32) -> ModuleId {
        self.program.graph.files[self.program.file_at(offset)]
    }
}
