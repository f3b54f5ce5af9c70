//! The requests that read files, which only Node can make. None does so because a text says so, unless it
//! is from a bundler or from `eggc/register`, which compile files that the user has named.

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::commands::loading::{Found, Loader, Packages, Place};
use crate::compiler::egg::link::separate;
use crate::compiler::imports::{Graph, Import};
use crate::compiler::source::{Diagnostic, Source};
use crate::system;
use crate::system::files::input::Reading;
use crate::system::files::paths::{Identity, is_file, real, shown};

/// A `host` as the file `importer` has to name it, or else by its URL. Failing that, the `problem`.
pub fn find_host(request: &Value) -> Value {
    let path = |key| request[key].as_str().map(system::path);
    let (reading, packages) = (Reading::default(), Packages::default());
    let find = || {
        let place = Place::find(&path("name").unwrap_or_default(), "".as_ref(), &packages)?;
        let source =
            place.file.as_ref().map(|file| Loader::new(&reading, &packages).source_of(file));
        Ok::<_, system::terminal::Stop>((source.transpose()?, place))
    };
    match find() {
        Err(stop) => json!({ "problem": stop.message() }),
        Ok((Some(source), _)) if let Err(flaw) = source.text() => {
            json!({ "problem": flaw.render(&source, false) })
        }
        Ok((source, place)) => {
            let is_program = |file| {
                is_file(file)
                    && path("program").is_some_and(|it| Identity::of(&it) == Identity::of(file))
            };
            json!({ "host": {
                "specifier": path("importer").map_or(place.url.clone(), |importer| place.specifier(&importer)),
                "package": place.package,
                "filename": source.as_ref().map(Source::name),
                "names": (source.is_none() && !place.is_extras()).then_some(&place.names),
                "isProgram": place.file.as_deref().is_some_and(is_program),
                "source": source.as_ref().map_or("", Source::shown_text),
            } })
        }
    }
}

/// The graph of a file that a bundler or Node is loading. With it come the `files` that it depends on, and
/// those whose code is `inside` its output.
pub fn graph_for_loader(
    request: &Value,
    source: &Source,
    options: &[Import],
) -> (Result<Graph, Diagnostic>, Value) {
    let file = system::path(source.name());
    let (reading, packages) = (Reading::default(), Packages::default());
    let mut loader = Loader::new(&reading, &packages);
    for (option, host) in options.iter().zip(request["imports"].as_array().into_iter().flatten()) {
        // The caller has chosen its specifier already.
        let mut found = Found {
            import: option.clone(),
            place: Place::named(&option.specifier, &option.specifier),
        };
        if let Some(file) = host["filename"].as_str().map(system::path) {
            found.place = Place { package: found.place.package, ..Place::of_file(file.clone()) };
            found.import.identity = Some(found.place.url.clone());
            found = loader.adopt(Identity::of(&file), found);
        }
        loader.options.push(found);
    }

    // Node decodes a specifier as a URL, but a bundler takes it as a path.
    let naming = |place: &Place| match (&place.package, &place.file) {
        (None, Some(_)) if request["isForBundler"] == true => {
            let specifier = place.specifier(&file);
            match system::path_of_url(&specifier) {
                Some(path) => shown(&path),
                None => percent_decode_str(&specifier).decode_utf8_lossy().into(),
            }
        }
        _ => place.specifier(&file),
    };
    let gathered = loader.gather(source, Some(&file), &naming);
    let graph =
        gathered.graph.and_then(Graph::checked).and_then(|graph| separate::leave_to_loader(&graph));

    let mut inside = Vec::new();
    if let Ok(graph) = &graph {
        let places = graph
            .files
            .iter()
            .filter_map(|&id| gathered.places.get(graph.modules[id].import.identity()));
        inside.extend(places.filter_map(|place| Some(shown(&real(place.file.as_ref()?)))));
    }
    let files: Vec<String> = gathered.files.iter().map(|file| shown(file)).collect();
    (graph, json!({ "files": files, "inside": inside }))
}
