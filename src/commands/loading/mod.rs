//! Finds and reads all that a program imports, by `--import` and by its own lines.

mod missing;
mod option;
mod place;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use percent_encoding::percent_decode_str;

use crate::compiler::egg::syntax::foreign::how_to_import;
use crate::compiler::imports::{Graph, Import, Kind, specifiers};
use crate::compiler::source::{Diagnostic, Language, Source};
use crate::system;
use crate::system::files::input::{Reading, egg_only, read_bytes};
use crate::system::files::paths::{Identity, is_file, is_stdio, kind_of, real, shown, stops};
use crate::system::terminal::{Messages, Result, Stop};

pub use option::ImportOption;
pub use place::{Packages, Place};

/// Reads each file once, however many programs import it, and under whatever path.
pub struct Loader<'a> {
    reading: &'a Reading,
    packages: &'a Packages,
    /// What `--import` names.
    pub options: Vec<Found>,
    /// The texts that an editor has, which count instead of the files.
    pub buffers: HashMap<Identity, Source>,
    /// Hears of each file before it is read, or found to be missing.
    pub before_reading: &'a (dyn Fn(&Path) + Sync),
    known: Mutex<HashMap<Identity, Found>>,
}

/// A module that has been read. Its specifier is its URL.
#[derive(Clone)]
pub struct Found {
    pub import: Import,
    pub place: Place,
}

pub enum Trouble {
    /// It cannot be found or read.
    Unreadable(Stop),
    /// The error names its file.
    Faulty(Diagnostic),
}

/// A program's graph, and the files that it depends on.
pub struct Gathered {
    pub graph: std::result::Result<Graph, Diagnostic>,
    /// All that its imports have led to, also those that are missing.
    pub files: Vec<PathBuf>,
    /// Those of its modules, by their identities.
    pub places: HashMap<String, Place>,
}

/// Gives a module the specifier by which the output is to import it.
pub type Naming<'a> = &'a dyn Fn(&Place) -> String;

/// For output that eggc runs itself.
pub fn by_url(place: &Place) -> String {
    place.url.clone()
}

impl<'a> Loader<'a> {
    pub fn new(reading: &'a Reading, packages: &'a Packages) -> Self {
        Self {
            reading,
            packages,
            options: Vec::new(),
            buffers: HashMap::new(),
            before_reading: &|_| {},
            known: Mutex::default(),
        }
    }

    /// Reads what `--import` names.
    pub fn with_options(mut self, option: &ImportOption, messages: Messages) -> Result<Self> {
        for path in &option.paths {
            let found = self.load(path, "".as_ref()).map_err(|trouble| match trouble {
                Trouble::Unreadable(stop) => stop,
                Trouble::Faulty(error) => messages.fault(error, &Source::new("", "")),
            })?;
            self.options.push(found);
        }
        Ok(self)
    }

    /// Finds and reads a module, as it is named from a folder.
    pub fn load(&self, path: &Path, folder: &Path) -> std::result::Result<Found, Trouble> {
        self.read(Place::find(path, folder, self.packages).map_err(Trouble::Unreadable)?)
    }

    /// The graph of a program that is to be run. `file` is where its source is from.
    pub fn graph(
        &self,
        source: &Source,
        file: Option<&Path>,
    ) -> std::result::Result<Graph, Diagnostic> {
        self.gather(source, file, &by_url).graph?.checked()
    }

    /// The graph may have problems.
    pub fn gather(&self, source: &Source, file: Option<&Path>, naming: Naming) -> Gathered {
        self.gather_with(source, file, naming, None)
    }

    /// One graph for a file and for some others, of which any may import any other.
    pub fn gather_all(&self, source: &Source, file: Option<&Path>, others: &[PathBuf]) -> Gathered {
        let others = others.iter().filter_map(|file| self.read(Place::of_file(file.clone())).ok());
        self.gather_with(source, file, &by_url, Some(others.collect()))
    }

    fn gather_with(
        &self,
        source: &Source,
        file: Option<&Path>,
        naming: Naming,
        others: Option<Vec<Found>>,
    ) -> Gathered {
        let file = file.filter(|file| !is_stdio(file));
        let own = file.map(|file| (Identity::of(file), Place::of_file(file.into())));
        let program = match &own {
            Some((_, place)) => named(&Import::program(source), place, naming),
            None => Import::program(source),
        };
        let mut places: HashMap<String, Place> =
            own.iter().map(|(_, place)| (place.url.clone(), place.clone())).collect();
        let mut files: Vec<PathBuf> =
            self.options.iter().filter_map(|it| it.place.file.clone()).collect();

        // Whichever path leads to the program's own file, it is the program.
        let take = |Found { import, place }: &Found, places: &mut HashMap<String, Place>| {
            if place
                .file
                .as_ref()
                .is_some_and(|file| own.as_ref().is_some_and(|own| own.0 == Identity::of(file)))
            {
                return program.clone();
            }
            places.entry(import.identity().into()).or_insert_with(|| place.clone());
            named(import, place, naming)
        };
        let options: Vec<Import> =
            self.options.iter().map(|found| take(found, &mut places)).collect();
        let others: Option<Vec<Import>> =
            others.map(|all| all.iter().map(|found| take(found, &mut places)).collect());
        let find = &mut |importer: &Import, specifier: &str| {
            let file = places.get(importer.identity()).and_then(|place| place.file.as_deref());
            let found =
                self.load_line(specifier, &file.map(folder_of).unwrap_or_default(), &mut files)?;
            Ok(take(&found, &mut places))
        };
        let graph = match others {
            Some(others) => Graph::gather_all(&program, &others, &options, find),
            None => Graph::gather(&program, &options, find),
        };
        Gathered { graph, files, places }
    }

    fn load_line(
        &self,
        specifier: &str,
        folder: &Path,
        files: &mut Vec<PathBuf>,
    ) -> std::result::Result<Found, Diagnostic> {
        if specifier.is_empty() {
            return Err(
                Diagnostic::error("import", "this line names nothing").help(how_to_import(None))
            );
        }
        // A program that is written on Windows has to work everywhere.
        let path = system::path(specifier.replace('\\', "/"));
        let unreadable = |stop: Stop| {
            let file = folder.join(&path);
            let help =
                if kind_of(&file).is_none() { missing::help(specifier, &file) } else { None };
            Diagnostic::error("import", stop.message()).help_if(help)
        };
        let place = Place::find(&path, folder, self.packages);
        let is_package = place.as_ref().is_ok_and(|place| place.package.is_some());
        let file = place.as_ref().map_or(Some(folder.join(&path)), |place| place.file.clone());
        let file = file.map(|file| if is_package { file } else { tidied(file) });
        if let Some(file) = &file {
            (self.before_reading)(file);
            files.push(file.clone());
        }
        let place = Place { file, ..place.map_err(unreadable)? };

        if let Some(file) = &place.file
            && !is_file(file)
            && !self.buffers.contains_key(&Identity::of(file))
        {
            // Reading a pipe or a device might never end.
            let reason = if kind_of(file).is_some() {
                "it is no ordinary file"
            } else {
                "there is no such file"
            };
            let error = unreadable(Stop::cannot("read", file, reason));
            let is_explained = error.0.help.is_some() || path.has_root();
            return Err(error.help_if(
                (!is_explained).then(|| "a path starts from the file that has this line".into()),
            ));
        }
        self.read(place).map_err(|trouble| match trouble {
            Trouble::Unreadable(stop) => unreadable(stop),
            Trouble::Faulty(error) => error,
        })
    }

    fn read(&self, place: Place) -> std::result::Result<Found, Trouble> {
        let Some(file) = &place.file else {
            let import = if place.is_extras() {
                Import::extras()
            } else {
                Import::with_names(&place.url, &place.names)
            };
            return Ok(Found { import, place });
        };
        let identity = Identity::of(file);
        if let Some(known) = self.known.lock().expect("no thread panics").get(&identity) {
            return Ok(Found { import: known.import.clone(), place });
        }
        (self.before_reading)(file);
        let source = match self.buffers.get(&identity) {
            Some(buffer) => buffer.clone(),
            None => self.source_of(file).map_err(Trouble::Unreadable)?,
        };
        let advice = place.package.as_deref().map(Import::wrapper_advice);
        let import = Import::by_file_name(&place.url, &source)
            .map_err(|error| Trouble::Faulty(error.help_if(advice).in_file(&source)))?;
        Ok(self.adopt(identity, Found { import, place }))
    }

    /// Says what a file holds, unless that is known already. Returns what counts.
    pub fn adopt(&self, identity: Identity, found: Found) -> Found {
        let mut known = self.known.lock().expect("no thread panics");
        Found {
            place: found.place.clone(),
            import: known.entry(identity).or_insert(found).import.clone(),
        }
    }

    /// Egg is read as a program is, and JavaScript as Node reads it.
    pub fn source_of(&self, file: &Path) -> Result<Source> {
        let bytes = read_bytes(file)?;
        match Language::of_file(file) {
            Some(language) => {
                let source = self.reading.decode(file, &bytes).in_language(language);
                egg_only("--import", &source)?;
                Ok(source)
            }
            None => Ok(Source::decode(shown(file), &bytes, Some("utf-8"))),
        }
    }

    /// Whether a JavaScript file imports the file `target`, directly or by way of other files.
    pub fn leads_to(&self, start: &Path, target: &Path) -> bool {
        let target = Identity::of(target);
        let (mut waiting, mut seen) = (vec![start.to_path_buf()], HashSet::new());
        while let Some(file) = waiting.pop() {
            let identity = Identity::of(&file);
            if identity == target {
                return true;
            }
            if seen.insert(identity)
                && is_file(&file)
                && let Ok(found) = self.read(Place::of_file(file.clone()))
                && let Kind::JavaScript(module) = &found.import.kind
            {
                let paths = module.imports.iter().filter(|specifier| specifier.starts_with('.'));
                let decoded =
                    paths.map(|path| system::path(&*percent_decode_str(path).decode_utf8_lossy()));
                waiting.extend(decoded.map(|path| folder_of(&file).join(path)));
            }
        }
        false
    }
}

impl Gathered {
    /// The error for a module that would wait for ever. It does if it awaits a module that imports it in turn.
    pub fn deadlock(
        &self,
        loader: &Loader,
        graph: &Graph,
        awaited: &[String],
        output: &Path,
    ) -> Option<Diagnostic> {
        let awaited: HashSet<&String> = awaited.iter().collect();
        let (_, import) = graph.javascript().find(|(_, import)| {
            let file = self.places.get(import.identity()).and_then(|place| place.file.as_deref());
            awaited.contains(&import.specifier)
                && file.is_some_and(|file| loader.leads_to(file, output))
        })?;
        let message = format!(
            "{} imports {} in a cycle, and so cannot wait for a file of Egg to run first",
            import.name(),
            shown(output.file_name().unwrap_or_default().as_ref())
        );
        Some(Diagnostic::error("import", message).help("import it before the files of Egg"))
    }
}

fn named(import: &Import, place: &Place, naming: Naming) -> Import {
    let identity = if import.specifier.is_empty() { &place.url } else { import.identity() };
    Import { identity: Some(identity.into()), ..import.with_specifier(naming(place)) }
}

/// The folder that a file's paths start from. As in Node, that is the one behind any link.
fn folder_of(file: &Path) -> PathBuf {
    let file = if stops(file).len() > 1 { real(file) } else { file.into() };
    file.parent().unwrap_or(&file).into()
}

/// A path without needless `.` and `..`, for messages. Behind a link, `..` is not needless.
fn tidied(path: PathBuf) -> PathBuf {
    let tidy = path.to_str().map(|text| system::path(specifiers::tidied(text)));
    tidy.filter(|tidy| !is_stdio(tidy) && real(tidy) == real(&path)).unwrap_or(path)
}
