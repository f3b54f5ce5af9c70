//! What the npm package can ask for. The fields are described in `engine.js`.

use std::cell::RefCell;

use serde_json::{Value, json};

use crate::js::print::Output;
use crate::js::{Format, HostModule, Options, Purpose};
use crate::pipeline;
use crate::source::{Diagnostic, Source, limits};
use crate::tooling::commands::{self, Wishes};
use crate::tooling::{self, Failure, Server};

/// JSON, and the bytes that follow it.
type Reply = (Value, Vec<u8>);

/// A reply with an `error` in the program, or a `refusal` of the options.
type Result<T> = std::result::Result<T, Value>;

thread_local! {
    static SERVER: RefCell<Server> = RefCell::default();
}

pub fn answer(json: &Value, bytes: &[u8]) -> Reply {
    Request { json, bytes }.answer().unwrap_or_else(|failure| (failure, Vec::new()))
}

struct Request<'a> {
    json: &'a Value,
    bytes: &'a [u8],
}

fn refusal(reason: impl Into<String>) -> Value {
    json!({ "refusal": reason.into() })
}

impl Request<'_> {
    fn answer(&self) -> Result<Reply> {
        let only = |json| Ok((json, Vec::new()));
        match self.text("method").unwrap_or_default() {
            "compile" => self.compile(&self.source()?),
            "syntaxTree" => {
                let source = &self.source()?;
                let tree =
                    pipeline::syntax_tree(source).map_err(|error| self.error(&error, source))?;
                Ok((json!({}), tree.into()))
            }
            "decode" => {
                let source = &self.source()?;
                self.options(source)?;
                let text = source.text().map_err(|error| self.error(&error, source))?;
                Ok((json!({ "language": commands::language_name(source.language()) }), text.into()))
            }
            "failure" => only(self.failure(&self.source()?)?),
            "stackTooSmall" => {
                Err(self.error(&limits::stack_too_small(), &Source::new(self.name(), "")))
            }
            "harmless" => {
                Ok((json!({}), tooling::harmless(&String::from_utf8_lossy(self.bytes)).into()))
            }
            "translate" => only(tooling::translation(
                &String::from_utf8_lossy(self.bytes),
                self.is("optimize"),
            )),
            "tidy" => only(tooling::formatted(&String::from_utf8_lossy(self.bytes))),
            "format" => self.format(&self.source()?),
            "lsp" => Ok(SERVER.with_borrow_mut(|server| self.serve(server))),
            "examples" => only(json!({ "examples": tooling::examples() })),
            _ => Err(refusal("no such method")),
        }
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.json[key].as_str()
    }

    fn is(&self, key: &str) -> bool {
        self.json[key] == true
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
        let encoding = self.parsed("encoding", commands::parse_encoding)?;
        let language = self.parsed("language", commands::parse_language)?;
        let source = match self.is("isText") {
            true => Source::new(self.name(), String::from_utf8_lossy(self.bytes)),
            false => Source::decode(self.name(), self.bytes, encoding.as_deref()),
        };
        Ok(source.in_language(
            language.or_else(|| commands::language_of(self.name())).unwrap_or_default(),
        ))
    }

    fn options(&self, source: &Source) -> Result<Options> {
        let hosts = self.json["imports"].as_array().map_or(&[][..], |hosts| hosts);
        let by_name = self.text("output").map(commands::format_of);
        let by_imports = if hosts.is_empty() { Format::Script } else { Format::Esm };
        let format =
            self.parsed("format", commands::parse_format)?.or(by_name).unwrap_or(by_imports);
        let wishes = Wishes {
            format,
            has_imports: !hosts.is_empty(),
            has_comments: self.is("comments"),
            has_map_file: self.text("mapPath").is_some(),
            writes_files: self.is("writesFile"),
            output_is_folder: self.is("outputIsFolder"),
        };
        // `check` compiles a script only for its warnings.
        let usage = if self.is("isCheck") { Ok(()) } else { wishes.check() };
        usage.and_then(|()| wishes.check_language(source)).map_err(refusal)?;
        if let Some(output) = self.text("overwrittenSource") {
            return Err(refusal(format!("cannot write {output}: {}", commands::WOULD_OVERWRITE)));
        }
        Ok(Options {
            format,
            minify: self.is("minify"),
            optimize: self.is("optimize"),
            comments: self.is("comments"),
            source_map: self.is("sourceMap"),
            imports: hosts.iter().map(|host| self.host(host)).collect::<Result<_>>()?,
        })
    }

    fn host(&self, host: &Value) -> Result<HostModule> {
        let field = |key| host[key].as_str();
        let specifier = field("path").map(|path| commands::specifier(path.as_bytes()));
        let specifier = specifier.as_deref().or(field("specifier")).unwrap_or_default();
        if let Some(names) = host["names"].as_array() {
            let names: Vec<String> =
                names.iter().filter_map(Value::as_str).map(Into::into).collect();
            return Ok(HostModule::with_names(&names).with_specifier(specifier));
        }
        let source = Source::new(
            field("filename").unwrap_or(specifier),
            field("source").unwrap_or_default(),
        );
        HostModule::parse(specifier, &source).map_err(|error| {
            self.error(&error.help_if(field("package").map(commands::wrapper_advice)), &source)
        })
    }

    fn output(&self, source: &Source, options: &Options) -> Result<Output> {
        pipeline::compile(Purpose::Use, source, options).map_err(|error| self.error(&error, source))
    }

    fn compile(&self, source: &Source) -> Result<Reply> {
        let options = self.options(source)?;
        let Output { mut code, warnings, source_map, .. } = self.output(source, &options)?;
        let url = |key| {
            self.text(key).map(|path| commands::map_url(&commands::specifier(path.as_bytes())))
        };
        let source_url = url("sourcePath")
            .unwrap_or_else(|| self.text("sourceUrl").unwrap_or(self.name()).into());
        let map = source_map.map(|map| map.to_json(&source_url));
        if let Some(map) = map.as_ref().filter(|_| self.is("linksMap")) {
            commands::link_map(&mut code, options.format, map, url("mapPath"));
        }
        let warnings: Value = warnings.iter().map(|it| self.message(it, source)).collect();
        let is_module = options.format == Format::Esm;
        Ok((json!({ "map": map, "warnings": warnings, "isModule": is_module }), code.into()))
    }

    fn format(&self, source: &Source) -> Result<Reply> {
        commands::egg_only("fmt", source).map_err(refusal)?;
        let width = match &self.json["width"] {
            Value::Null => Some(tooling::DEFAULT_WIDTH),
            width => {
                width.as_u64().filter(|&width| width > 0).map(|width| width.min(1 << 30) as usize)
            }
        };
        let width = width
            .ok_or_else(|| refusal("invalid value for 'width': expected a whole number above 0"))?;
        let label = if self.is("isText") { Some("utf-8") } else { self.text("encoding") };
        let new = tooling::format_file(source, self.bytes, label, width)
            .map_err(|error| self.error(&error, source))?;
        let is_changed = new.bytes != self.bytes;
        let difference =
            (is_changed && self.is("isCheck")).then(|| tooling::difference(source, &new.text));
        Ok((json!({ "isChanged": is_changed, "difference": difference }), new.bytes))
    }

    /// One step of the language server.
    fn serve(&self, server: &mut Server) -> Reply {
        server.feed(self.bytes);
        let text = |text: &Value| text.as_str().map(Into::into);
        let output = server
            .step(self.json["hostTexts"].as_array().into_iter().flatten().map(text).collect());
        let Server { root, imports, exit, .. } = server;
        (
            json!({ "isIdle": output.is_none(), "root": root, "imports": imports, "exit": exit }),
            output.unwrap_or_default(),
        )
    }

    /// What a program threw, as an `error` that is rendered with its chain of calls.
    fn failure(&self, source: &Source) -> Result<Value> {
        let failure: Failure = serde_json::from_value(self.json["failure"].clone())
            .map_err(|_| refusal("that is no failure"))?;
        let options = Options { source_map: true, ..self.options(source)? };
        let output = failure
            .needs_output(self.is("isInterpreted"))
            .then(|| self.output(source, &options))
            .transpose()?;
        let mut error = failure.diagnostic(output.as_ref()).to_value(source);
        if !self.is("isJson") {
            error["rendered"] = failure.render(source, output.as_ref(), self.is("color")).into();
        }
        Ok(json!({ "error": error }))
    }

    fn error(&self, error: &Diagnostic, source: &Source) -> Value {
        json!({ "error": self.message(error, source) })
    }

    fn message(&self, diagnostic: &Diagnostic, source: &Source) -> Value {
        let mut message = diagnostic.to_value(source);
        if self.is("color") {
            message["rendered"] = diagnostic.render(source, true).into();
        }
        message
    }
}
