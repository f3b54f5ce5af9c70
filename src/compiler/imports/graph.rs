//! All that a program imports, directly or not, in the order in which it runs. This is called a module
//! graph.
//!
//! ```text
//! eggc run main.egg --import eggc/extras       0  eggc/extras
//!                                              1  board.egg
//! main.egg:  #import "./game.egg"              2  game.egg     imports 1
//!            #import "./board.egg"             3  main.egg     imports 2 and 1
//! game.egg:  #import "./board.egg"
//! ```

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

use super::{Export, Import, Kind, import_lines, specifiers};
use crate::compiler::source::diagnostic::quoted;
use crate::compiler::source::{Diagnostic, JoinedSources, Language, Source, Span};

index_vec::define_index_type! { pub struct ModuleId = u32; }

/// A longer cycle is shown by its first files.
const MOST_FILES_SHOWN: usize = 6;

#[derive(Clone)]
pub struct Graph {
    /// Each comes after all that it imports, and the program is the last.
    pub modules: IndexVec<ModuleId, Module>,
    /// What `--import` names, in order.
    pub options: Vec<ModuleId>,
    /// The modules that are files of Egg, in the order of `sources`.
    pub files: Vec<ModuleId>,
    pub sources: JoinedSources,
    /// The lines that lead nowhere. An editor goes on without them.
    pub problems: Vec<Problem>,
}

#[derive(Clone)]
pub struct Module {
    pub import: Import,
    /// It has the names of this many of the options: those that have run before it.
    pub options_seen: usize,
    /// What its own `#import` lines name.
    pub lines: Vec<ModuleId>,
}

#[derive(Clone)]
pub struct Problem {
    pub error: Diagnostic,
    /// The line of the program by way of which it was found.
    pub line_of_program: Option<Span>,
}

/// One export of one module.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExportId {
    pub module: ModuleId,
    pub index: u32,
    /// Whether a word reads its present value, rather than a copy.
    pub is_live: bool,
}

/// Given a file and the specifier in one of its lines, what that names.
pub type Finder<'a> = &'a mut dyn FnMut(&Import, &str) -> Result<Import, Diagnostic>;

impl Graph {
    /// Follows the options, and then the program's lines. If the program is itself among the options, it
    /// gets only those before it.
    pub fn gather(program: &Import, options: &[Import], find: Finder) -> Result<Self, Diagnostic> {
        let mut walk = Walk::new(program, find);
        walk.visit_options(options);
        let id = walk.visit(program);
        let Walk { mut modules, mut options, problems, .. } = walk;
        modules.truncate(id.index() + 1);
        options.truncate(modules[id].options_seen);
        Self::new(modules, options, problems)
    }

    /// One graph for several programs, which lets an editor find every use of a variable.
    pub fn gather_all(
        first: &Import,
        others: &[Import],
        options: &[Import],
        find: Finder,
    ) -> Result<Self, Diagnostic> {
        let mut walk = Walk::new(first, find);
        walk.visit_options(options);
        for file in [first].into_iter().chain(others) {
            walk.visit(file);
        }
        Self::new(walk.modules, walk.options, walk.problems)
    }

    /// For a text that must not make us read any file. A line can name only the extras, or an option.
    pub fn without_files(program: &Source, options: &[Import]) -> Result<Self, Diagnostic> {
        let mut known = FxHashMap::default();
        for option in options {
            known.entry(specifiers::tidied(option.name())).or_insert(option);
        }
        known.extend(options.iter().map(|option| (specifiers::tidied(&option.specifier), option)));
        let mut find = |importer: &Import, specifier: &str| {
            let bases = [importer.name(), &importer.specifier, ""];
            match bases.iter().find_map(|base| known.get(&specifiers::joined(base, specifier))) {
                _ if specifier == Import::EXTRAS => Ok(Import::extras()),
                Some(&option) => Ok(option.clone()),
                None => Err(not_given(specifier)),
            }
        };
        Self::gather(&Import::program(program), options, &mut find)?.checked()
    }

    /// A program by itself, whatever its lines say.
    pub fn lone(program: &Source) -> Result<Self, Diagnostic> {
        let module =
            Module { import: Import::program(program), options_seen: 0, lines: Vec::new() };
        Self::new(index_vec![module], Vec::new(), Vec::new())
    }

    fn new(
        modules: IndexVec<ModuleId, Module>,
        options: Vec<ModuleId>,
        problems: Vec<Problem>,
    ) -> Result<Self, Diagnostic> {
        let (mut files, mut sources) = (Vec::new(), Vec::new());
        for (id, Module { import, .. }) in modules.iter_enumerated() {
            if let Kind::Egg(source) = &import.kind {
                files.push(id);
                sources.push((source, import.specifier.as_str()));
            }
        }
        let (program, _) = sources.pop().expect("there is a program");
        let sources = JoinedSources::new(&sources, program)?;
        Ok(Self { modules, options, files, sources, problems })
    }

    /// Refuses a graph that has a problem.
    pub fn checked(self) -> Result<Self, Diagnostic> {
        match self.problems.first() {
            Some(problem) => Err(problem.error.clone()),
            None => Ok(self),
        }
    }

    /// The same graph, in which files of Egg have these other texts.
    pub fn with_sources(
        &self,
        new: impl Fn(ModuleId) -> Option<Source>,
    ) -> Result<Self, Diagnostic> {
        let mut modules = self.modules.clone();
        for &id in &self.files {
            if let Some(source) = new(id) {
                modules[id].import.kind = Kind::Egg(source);
            }
        }
        Self::new(modules, self.options.clone(), self.problems.clone())
    }

    /// The same graph, in which some files of Egg are of another kind. What only they import is left out.
    #[cfg(feature = "wasm")]
    pub fn with_compiled_files(
        &self,
        new: impl Fn(ModuleId) -> Option<Kind>,
    ) -> Result<Self, Diagnostic> {
        let mut modules = self.modules.clone();
        for &id in &self.files {
            if let Some(kind) = new(id) {
                modules[id].import.kind = kind;
                modules[id].lines.clear();
            }
        }
        let mut is_needed: IndexVec<ModuleId, bool> = index_vec![false; modules.len()];
        let lines = modules.iter().flat_map(|module| &module.lines);
        for &id in lines.chain(&self.options).chain([&modules.last_idx()]) {
            is_needed[id] = true;
        }
        let mut new_ids: IndexVec<ModuleId, ModuleId> = IndexVec::new();
        let mut kept: IndexVec<ModuleId, Module> = IndexVec::new();
        for (id, mut module) in modules.into_iter_enumerated() {
            new_ids.push(kept.next_idx());
            if is_needed[id] {
                module.lines.iter_mut().for_each(|line| *line = new_ids[*line]);
                kept.push(module);
            }
        }
        Self::new(kept, self.options.iter().map(|&id| new_ids[id]).collect(), Vec::new())
    }

    pub fn program(&self) -> &Source {
        &self.sources.files()[self.files.len() - 1].source
    }

    /// What the output calls a module, such as `lib/board.egg`. It tells nothing of the folders further up.
    pub fn short_name(&self, id: ModuleId) -> String {
        let import = &self.modules[id].import;
        let path = specifiers::relative(self.program().name(), import.name());
        path.strip_prefix("./").unwrap_or(import.file_name()).into()
    }

    pub fn export(&self, id: ExportId) -> &Export {
        &self.modules[id.module].import.exports()[id.index as usize]
    }

    /// The modules whose names a module has. Of two with one name, the later wins.
    pub fn seen_by(&self, id: ModuleId) -> impl DoubleEndedIterator<Item = ModuleId> {
        let module = &self.modules[id];
        self.options[..module.options_seen].iter().chain(&module.lines).copied()
    }

    /// Whether one module is another, or has lines that lead to it.
    pub fn leads_to(&self, from: ModuleId, to: ModuleId) -> bool {
        let mut leads: IndexVec<ModuleId, bool> = index_vec![false; self.modules.len()];
        for (id, module) in self.modules.iter_enumerated() {
            leads[id] = id == to || module.lines.iter().any(|&line| leads[line]);
        }
        leads[from]
    }

    /// The modules that are JavaScript by the time that the program runs, in order.
    pub fn javascript(&self) -> impl Iterator<Item = (ModuleId, &Import)> {
        let imports = self.modules.iter_enumerated().map(|(id, module)| (id, &module.import));
        imports.filter(|(_, import)| import.is_javascript())
    }

    /// Whether any code runs that the compiler does not see.
    pub fn has_host_code(&self) -> bool {
        self.modules.iter().any(|module| !matches!(module.import.kind, Kind::Egg(_) | Kind::Extras))
    }

    /// Whether one module may use the extras.
    pub fn sees_extras(&self, module: ModuleId) -> bool {
        self.seen_by(module).any(|seen| matches!(self.modules[seen].import.kind, Kind::Extras))
    }

    /// Whether any module may.
    pub fn has_extras(&self) -> bool {
        self.modules.iter().any(|module| matches!(module.import.kind, Kind::Extras))
    }
}

fn not_given(specifier: &str) -> Diagnostic {
    Diagnostic::error("import", format!("cannot import {}, since no file is read here", quoted(specifier)))
        .help("a line can name \"eggc/extras\", or one of the `imports` that `compile` is given. `eggc run` and `eggc build` read files")
}

/// A depth-first search. It has a stack of its own, since a chain of files may be very long.
struct Walk<'a> {
    program: &'a Import,
    find: Finder<'a>,
    modules: IndexVec<ModuleId, Module>,
    options: Vec<ModuleId>,
    problems: Vec<Problem>,
    /// By their identities. One that has no number yet is on the stack.
    seen: FxHashMap<String, Option<ModuleId>>,
    stack: Vec<Visit>,
}

struct Visit {
    import: Import,
    /// Its lines that are yet to be followed, from the last to the first.
    waiting: Vec<(String, Span)>,
    /// The one that is being followed.
    line: Span,
    found: Vec<ModuleId>,
}

impl<'a> Walk<'a> {
    fn new(program: &'a Import, find: Finder<'a>) -> Self {
        Self {
            program,
            find,
            modules: IndexVec::new(),
            options: Vec::new(),
            problems: Vec::new(),
            seen: FxHashMap::default(),
            stack: Vec::new(),
        }
    }

    fn visit_options(&mut self, options: &[Import]) {
        for option in options {
            let id = self.visit(option);
            self.options.push(id);
        }
    }

    /// Adds a module after all that it imports, unless it is there already.
    fn visit(&mut self, root: &Import) -> ModuleId {
        if let Some(&Some(id)) = self.seen.get(root.identity()) {
            return id;
        }
        self.enter(root.clone());
        while let Some(visit) = self.stack.last_mut() {
            match visit.waiting.pop() {
                Some((specifier, line)) => {
                    visit.line = line;
                    self.follow(&specifier);
                }
                None => self.leave(),
            }
        }
        self.modules.last_idx()
    }

    fn enter(&mut self, import: Import) {
        // The program's text may not be the one on disk.
        let import = if self.is_program(&import) { self.program.clone() } else { import };
        let lines = match &import.kind {
            Kind::Egg(source) if source.language() == Language::Egg => {
                import_lines(source.shown_text())
            }
            _ => Vec::new(),
        };
        let waiting = lines.iter().rev().map(|line| (line.specifier.into(), line.span)).collect();
        self.seen.insert(import.identity().into(), None);
        self.stack.push(Visit { import, waiting, line: Span::default(), found: Vec::new() });
    }

    fn leave(&mut self) {
        let Some(Visit { import, found, .. }) = self.stack.pop() else { return };
        let id = self.modules.next_idx();
        self.seen.insert(import.identity().into(), Some(id));
        self.modules.push(Module { import, options_seen: self.options.len(), lines: found });
        if let Some(importer) = self.stack.last_mut() {
            importer.found.push(id);
        }
    }

    fn follow(&mut self, specifier: &str) {
        let top = self.stack.len() - 1;
        let import = match (self.find)(&self.stack[top].import, specifier) {
            Ok(import) => import,
            Err(error) => return self.report(error),
        };
        match self.seen.get(import.identity()) {
            Some(&Some(id)) => self.stack[top].found.push(id),
            Some(None) => self.report(self.cycle_through(&import)),
            None => self.enter(import),
        }
    }

    fn cycle_through(&self, import: &Import) -> Diagnostic {
        let files = self.stack.iter().map(|visit| &visit.import);
        let cycle = files.skip_while(|file| file.identity() != import.identity());
        let mut names: Vec<&str> = cycle.map(Import::name).collect();
        if names.len() == 1 {
            return Diagnostic::error("import", "a file cannot import itself")
                .help("remove this line");
        }
        if names.len() > MOST_FILES_SHOWN {
            names.splice(MOST_FILES_SHOWN - 1..names.len() - 1, ["…"]);
        }
        let message = format!(
            "these files import each other in a cycle: {} → {}",
            names.join(" → "),
            names[0]
        );
        Diagnostic::error("import", message)
            .help("move what they share into a new file, and let each import that")
    }

    /// An error that has no file of its own is about the line that is being followed.
    fn report(&mut self, mut error: Diagnostic) {
        let Visit { import, line, .. } = &self.stack[self.stack.len() - 1];
        if error.0.file.is_none() {
            error = error.at(*line, "");
            if let Some(source) = import.source().filter(|_| !self.is_program(import)) {
                error = error.in_file(source);
            }
        }
        let in_program = self.stack.iter().find(|visit| self.is_program(&visit.import));
        self.problems.push(Problem { error, line_of_program: in_program.map(|visit| visit.line) });
    }

    fn is_program(&self, import: &Import) -> bool {
        import.identity() == self.program.identity()
    }
}
