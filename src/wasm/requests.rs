//! What the npm package can ask for. The fields are described in `engine.js`.

use std::borrow::Cow;

use serde_json::{Value, json};

use crate::compiler::imports::{Graph, Import};
use crate::compiler::js::Format;
use crate::compiler::js::print::{Output, link_map};
use crate::compiler::source::{Diagnostic, Language, Source, limits, parse_encoding};
use crate::compiler::{self, Options, Purpose};
use crate::tools::editor::format::{DEFAULT_WIDTH, format_file};
use crate::tools::playground::answers;
use crate::tools::runs::Failure;

/// JSON, and the bytes that follow it.
type Reply = (Value, Vec<u8>);

/// A reply with an `error` in the program, or a `refusal` of the options.
type Result<T> = std::result::Result<T, Value>;

pub fn answer(json: &Value, bytes: &[u8]) -> Reply {
    Request { json, bytes }.answer().unwrap_or_else(|failure| (failure, Vec::new()))
}

struct Request<'a> {
    json: &'a Value,
    bytes: &'a [u8],
}

fn fault(error: &Diagnostic, source: &Source) -> Value {
    json!({ "error": error.to_value(source) })
}

fn refusal(reason: impl Into<String>) -> Value {
    json!({ "refusal": reason.into() })
}

impl Request<'_> {
    fn answer(&self) -> Result<Reply> {
        let only = |json| Ok((json, Vec::new()));
        match self.text("method").unwrap_or_default() {
            "compile" => self.compile(&self.source()?),
            "run" => self.prepare_run(&self.source()?),
            "syntaxTree" => {
                let source = &self.source()?;
                let tree = compiler::syntax_tree(source).map_err(|error| fault(&error, source))?;
                Ok((json!({}), tree.into()))
            }
            "decode" => {
                let source = &self.source()?;
                let text = source.text().map_err(|error| fault(&error, source))?;
                Ok((json!({}), text.into()))
            }
            #[cfg(feature = "commands")]
            "findHost" => only(super::files::find_host(self.json)),
            "stackTooSmall" => {
                Err(fault(&limits::stack_too_small(), &Source::new(self.name(), "")))
            }
            "translate" => only(answers::translation(&self.body(), self.switches())),
            "script" => only(answers::script(&self.body(), self.switches())),
            "failure" => only(answers::failure(&self.body(), self.switches())),
            "tidy" => only(answers::formatted(&self.body())),
            "prepare" => only(answers::preparation(&self.body())),
            "grade" => only(answers::grading(&self.body())),
            "skip" => only(answers::skipping(&self.body())),
            "read" => only(answers::dropped_text(self.bytes)),
            "compare" => only(answers::verdict(&self.body())),
            "format" => self.format(&self.source()?),
            "examples" => only(json!({ "examples": answers::examples() })),
            _ => Err(refusal("no such method")),
        }
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.json[key].as_str()
    }

    fn is(&self, key: &str) -> bool {
        self.json[key] == true
    }

    fn body(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes)
    }

    fn switches(&self) -> answers::Switches {
        answers::Switches::new(|switch| self.is(switch))
    }

    fn name(&self) -> &str {
        self.text("filename").unwrap_or("<code>")
    }

    fn parsed<T>(
        &self,
        key: &str,
        parse: fn(&str) -> std::result::Result<T, String>,
    ) -> Result<Option<T>> {
        let invalid = |text, why| refusal(format!("invalid value '{text}' for '{key}': {why}"));
        self.text(key).map(|text| parse(text).map_err(|why| invalid(text, why))).transpose()
    }

    fn source(&self) -> Result<Source> {
        let encoding = self.parsed("encoding", parse_encoding)?;
        let language = self.parsed("language", Language::named)?;
        let source = if self.is("isText") {
            Source::new(self.name(), String::from_utf8_lossy(self.bytes))
        } else {
            Source::decode(self.name(), self.bytes, encoding.as_deref())
        };
        Ok(source.in_language(
            language.or_else(|| Language::of_file(self.name().as_ref())).unwrap_or_default(),
        ))
    }

    fn options(&self, source: &Source) -> Result<Options> {
        let hosts = self.json["imports"].as_array().map_or(&[][..], |hosts| hosts);
        let by_imports = if hosts.is_empty() { Format::Script } else { Format::Esm };
        let format = self.parsed("format", Format::named)?.unwrap_or(by_imports);
        let options = Options {
            format,
            minify: self.is("minify"),
            optimize: self.is("optimize"),
            comments: self.is("comments"),
            explain: self.is("explain"),
            source_map: self.is("sourceMap"),
            imports: hosts.iter().map(|host| self.host(host)).collect::<Result<_>>()?,
            ..Options::default()
        };
        options.check_for(source).map_err(refusal)?;
        Ok(options)
    }

    fn host(&self, host: &Value) -> Result<Import> {
        let field = |key| host[key].as_str();
        let specifier = field("specifier").unwrap_or_default();
        if let Some(names) = host["names"].as_array() {
            let names: Vec<String> =
                names.iter().filter_map(Value::as_str).map(Into::into).collect();
            return Ok(Import::with_names(specifier, &names));
        }
        let source = Source::new(
            field("filename").unwrap_or(specifier),
            field("source").unwrap_or_default(),
        );
        Import::by_file_name(specifier, &source).map_err(|error| {
            fault(&error.help_if(field("package").map(Import::wrapper_advice)), &source)
        })
    }

    fn compile(&self, source: &Source) -> Result<Reply> {
        let options = self.options(source)?;
        #[cfg(feature = "commands")]
        if self.is("hasLoader") {
            let (graph, mut reply) =
                super::files::graph_for_loader(self.json, source, &options.imports);
            let (more, code) =
                self.compile_graph(graph, source, &options).unwrap_or_else(|it| (it, Vec::new()));
            more.as_object()
                .into_iter()
                .flatten()
                .for_each(|(key, value)| reply[key] = value.clone());
            return Ok((reply, code));
        }
        self.compile_graph(Graph::without_files(source, &options.imports), source, &options)
    }

    fn compile_graph(
        &self,
        graph: std::result::Result<Graph, Diagnostic>,
        source: &Source,
        options: &Options,
    ) -> Result<Reply> {
        let output = graph.and_then(|graph| compiler::compile(Purpose::Use, &graph, options));
        let Output { mut code, warnings, source_map, .. } =
            output.map_err(|error| fault(&error, source))?;
        let map = source_map.map(|map| map.to_json(self.text("sourceUrl").unwrap_or(self.name())));
        if let Some(map) = map.as_ref().filter(|_| self.is("linksMap")) {
            link_map(&mut code, options.format, map, None);
        }
        let warnings: Value = warnings.iter().map(|it| it.to_value(source)).collect();
        Ok((json!({ "map": map, "warnings": warnings }), code.into()))
    }

    /// The code for `run`. Given the `failure` of that code, its `diagnostic` instead.
    fn prepare_run(&self, source: &Source) -> Result<Reply> {
        let names: Vec<String> =
            serde_json::from_value(self.json["names"].clone()).unwrap_or_default();
        let failure: Option<Failure> = serde_json::from_value(self.json["failure"].clone()).ok();
        if !names.is_empty() {
            source.require_egg("scope").map_err(refusal)?;
        }
        let mut options = self.options(source)?;
        (options.format, options.source_map) = (Format::Script, failure.is_some());
        // Each import sees only those before it, and the last wins. Even with no names, these tell the
        // analysis that JavaScript may call what the program returns.
        if source.language() == Language::Egg {
            options.imports.insert(0, Import::given("the caller's scope", &names));
            options.imports.push(Import::given("the scope", &names));
        }
        let output = compiler::compile_text(Purpose::Evaluate, source, &options)
            .map_err(|error| fault(&error, source))?;
        Ok(match failure {
            Some(failure) => (
                json!({ "diagnostic": failure.diagnostic(Some(&output)).to_value(source) }),
                Vec::new(),
            ),
            None => (json!({}), output.code.into()),
        })
    }

    fn format(&self, source: &Source) -> Result<Reply> {
        source.require_egg("fmt").map_err(refusal)?;
        let width = match &self.json["width"] {
            Value::Null => Some(DEFAULT_WIDTH),
            width => {
                width.as_u64().filter(|&width| width > 0).map(|width| width.min(1 << 30) as usize)
            }
        };
        let width = width
            .ok_or_else(|| refusal("invalid value for 'width': expected a whole number above 0"))?;
        let label = if self.is("isText") { Some("utf-8") } else { self.text("encoding") };
        let new =
            format_file(source, self.bytes, label, width).map_err(|error| fault(&error, source))?;
        Ok((json!({}), new.bytes))
    }
}
