//! The files around a document: what it imports, and what imports it. One that the editor has open is
//! taken from there, and not from the disk.

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::Duration;

use index_vec::IndexVec;

use super::files::File;
use crate::commands::loading::{Gathered, Loader, Packages, Place, Trouble, by_url};
use crate::compiler::imports::{Graph, ModuleId, import_lines};
use crate::compiler::source::{Diagnostic, Language, Source};
use crate::system;
use crate::system::files::input::{Reading, read_bytes};
use crate::system::files::paths::{Identity, is_file};
use crate::system::files::search::Search;
use crate::system::files::urls::file_url;

/// Looking for a package starts Node, which is too slow for every keystroke.
const PAUSE_BETWEEN_SEARCHES: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Workspace {
    /// The open documents, by their URIs.
    pub files: BTreeMap<String, File>,
    pub folders: Vec<PathBuf>,
    /// The setting `imports`, which is like `--import`.
    pub options: Vec<String>,
    reading: Reading,
    packages: Packages,
    last_search: Duration,
}

/// A document with the files around it.
pub struct View {
    pub graph: Graph,
    /// The index of the document's own file in the graph.
    pub own: usize,
    /// The URI of each module that is a file.
    pub uris: IndexVec<ModuleId, String>,
    /// The files whose change could change the graph.
    pub dependencies: Vec<PathBuf>,
    /// Why some of the setting's imports are left out.
    pub complaints: Vec<String>,
}

impl Workspace {
    /// The document, and all that it imports.
    pub fn view(&self, uri: &str) -> Result<View, Diagnostic> {
        self.view_with(uri, |loader, file| {
            loader.gather(&file.source(), file.path.as_deref(), &by_url)
        })
    }

    /// The same, with the specifiers that a module in the document's place would have.
    pub fn view_for_output(&self, uri: &str) -> Result<View, Diagnostic> {
        self.view_with(uri, |loader, file| {
            let output = file.path.clone().unwrap_or_else(|| self.folder_of(None).join("program"));
            loader.gather(&file.source(), file.path.as_deref(), &|place: &Place| {
                place.specifier(&output)
            })
        })
    }

    /// The same, and also every file of the workspace that might import it.
    pub fn whole_view(&self, uri: &str) -> Result<View, Diagnostic> {
        self.view_with(uri, |loader, file| {
            let on_disk =
                Search::new(&self.folders, Some(Language::Egg)).files.into_iter().map(|it| it.path);
            let open = self
                .files
                .values()
                .filter(|it| it.language == Language::Egg)
                .filter_map(|it| it.path.clone());
            let has_egg_option = loader.options.iter().any(|option| option.import.is_egg());
            let mut others = Vec::new();
            for path in on_disk.chain(open) {
                let buffer = loader.buffers.get(&Identity::of(&path)).cloned();
                let read = || is_file(&path).then(|| loader.source_of(&path).ok())?;
                let Some(source) = buffer.or_else(read) else { continue };
                if has_egg_option || !import_lines(source.shown_text()).is_empty() {
                    // A file with some invalid bytes still has uses, which must not be overlooked.
                    let readable = Source::new(source.name(), source.shown_text());
                    loader.buffers.insert(Identity::of(&path), readable);
                    others.push(path);
                }
            }
            loader.gather_all(&file.source(), file.path.as_deref(), &others)
        })
    }

    fn view_with(
        &self,
        uri: &str,
        gather: impl FnOnce(&mut Loader, &File) -> Gathered,
    ) -> Result<View, Diagnostic> {
        let file = &self.files[uri];
        let mut loader = Loader::new(&self.reading, &self.packages);
        let mut open_uris: HashMap<Identity, &String> = HashMap::new();
        for (uri, file) in &self.files {
            if let Some(path) = file.path.as_deref().filter(|_| file.language == Language::Egg) {
                loader.buffers.insert(Identity::of(path), file.source());
                open_uris.insert(Identity::of(path), uri);
            }
        }

        let (mut dependencies, mut complaints) = (Vec::new(), Vec::new());
        for name in self.options.iter().filter(|_| file.language == Language::Egg) {
            let (path, own_folder) = (system::path(name), self.folder_of(file.path.as_deref()));
            // The setting is one for all folders, and its file may be only in the first.
            let is_in_first =
                !is_file(&own_folder.join(&path)) && is_file(&self.folder_of(None).join(&path));
            let folder = if is_in_first { self.folder_of(None) } else { own_folder };
            dependencies.push(folder.join(&path));
            let mut complain = |reason| {
                complaints.push(format!("eggc cannot learn the names of {name}: {reason}"))
            };
            // Reading a pipe or a device would never end.
            match Place::find(&path, folder, &self.packages).map(|place| place.file) {
                Ok(Some(file))
                    if !is_file(&file) && !loader.buffers.contains_key(&Identity::of(&file)) =>
                {
                    complain("there is no such file to read".into());
                }
                _ => match loader.load(&path, folder) {
                    Ok(found) => loader.options.push(found),
                    Err(Trouble::Unreadable(stop)) => complain(stop.message()),
                    Err(Trouble::Faulty(error)) => complain(error.to_string()),
                },
            }
        }

        let Gathered { graph, files, places } = gather(&mut loader, file);
        let graph = graph?;
        dependencies.extend(files);
        let uri_of = |id: ModuleId| match places
            .get(graph.modules[id].import.identity())
            .and_then(|it| it.file.as_deref())
        {
            Some(path) if Some(path) != file.path.as_deref() => open_uris
                .get(&Identity::of(path))
                .map_or_else(|| file_url(path), |&uri| uri.clone()),
            _ => uri.to_owned(),
        };
        let uris: IndexVec<ModuleId, String> = graph.modules.indices().map(uri_of).collect();
        let own = graph.files.iter().position(|&id| uris[id] == uri);
        let own = own.expect("the document is in its graph");
        Ok(View { graph, own, uris, dependencies, complaints })
    }

    /// Why a file's text cannot be trusted for an edit.
    pub fn flaw_of(&self, uri: &str) -> Option<Diagnostic> {
        match self.files.get(uri) {
            Some(file) => file.mirror.flaw(),
            None => self.reading.file(&system::path_of_url(uri)?).ok()?.text().err(),
        }
    }

    /// The innermost folder of the workspace that holds a file, or else the first.
    fn folder_of(&self, file: Option<&Path>) -> &Path {
        let holders =
            self.folders.iter().filter(|folder| file.is_some_and(|file| file.starts_with(folder)));
        let folder = holders.max_by_key(|folder| folder.as_os_str().len()).or(self.folders.first());
        folder.map_or("".as_ref(), PathBuf::as_path)
    }

    /// A number that changes when one of these files does, in the editor or on the disk.
    pub fn fingerprint(&self, files: &[PathBuf]) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.options.hash(&mut hasher);
        self.folders.hash(&mut hasher);
        if files.is_empty() {
            return hasher.finish();
        }
        let open = self
            .files
            .values()
            .filter_map(|file| Some((Identity::of(file.path.as_deref()?), &file.mirror.text)));
        let open: HashMap<Identity, &String> = open.collect();
        for file in files {
            match open.get(&Identity::of(file)) {
                Some(text) => text.hash(&mut hasher),
                None => is_file(file).then(|| read_bytes(file).ok()).hash(&mut hasher),
            }
        }
        hasher.finish()
    }

    /// Now and then, lets missing packages be looked for again. Returns whether there are any.
    pub fn forget_missing_packages(&mut self) -> bool {
        let is_due = system::now() > self.last_search + PAUSE_BETWEEN_SEARCHES;
        if is_due {
            self.last_search = system::now();
        }
        is_due && self.packages.forget_missing()
    }
}
