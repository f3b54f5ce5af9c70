//! The rules that the native command and the npm package's share. Each host does its own I/O.

use base64::Engine;
use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

use crate::js::Format;
use crate::source::{Language, Source};

/// Each language, with the name that is also its file extension.
const LANGUAGES: [(&str, Language); 2] = [("egg", Language::Egg), ("seqalt", Language::Seqalt)];

pub const WOULD_OVERWRITE: &str = "that would overwrite a source file";

pub fn parse_language(name: &str) -> Result<Language, String> {
    let known = LANGUAGES.iter().find(|&&(known, _)| known == name);
    known.map(|&(_, language)| language).ok_or_else(|| "expected egg or seqalt".into())
}

pub fn language_name(language: Language) -> &'static str {
    LANGUAGES.iter().find(|&&(_, known)| known == language).map_or("egg", |&(name, _)| name)
}

pub fn language_of(file_name: &str) -> Option<Language> {
    parse_language(&extension(file_name)).ok()
}

pub fn parse_encoding(label: &str) -> Result<String, String> {
    match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
        Some(_) => Ok(label.into()),
        None => Err("expected a label such as windows-1252, shift_jis or utf-16le".into()),
    }
}

pub fn parse_format(name: &str) -> Result<Format, String> {
    match name {
        "script" => Ok(Format::Script),
        "esm" => Ok(Format::Esm),
        "html" => Ok(Format::Html),
        _ => Err("expected script, esm or html".into()),
    }
}

/// The format that an output's name asks for.
pub fn format_of(file_name: &str) -> Format {
    match &*extension(file_name) {
        "mjs" => Format::Esm,
        "html" | "htm" => Format::Html,
        _ => Format::Script,
    }
}

fn extension(file_name: &str) -> String {
    let extension = std::path::Path::new(file_name).extension().unwrap_or_default();
    extension.to_string_lossy().to_ascii_lowercase()
}

/// Refuses a seqalt source where a feature does not apply to it.
pub fn egg_only(feature: &str, source: &Source) -> Result<(), String> {
    match source.language() {
        Language::Egg => Ok(()),
        _ => Err(format!("{feature} works only with Egg, and {} is seqalt", source.name())),
    }
}

/// What `build` has been asked for, as far as that can fail to go together.
pub struct Wishes {
    pub format: Format,
    pub has_imports: bool,
    pub has_comments: bool,
    pub has_map_file: bool,
    pub writes_files: bool,
    pub output_is_folder: bool,
}

impl Wishes {
    pub fn check(&self) -> Result<(), String> {
        Err(String::from(if self.output_is_folder {
            "-o names a file; to write into a folder, use --out-dir DIR"
        } else if self.has_map_file && !self.writes_files {
            "--source-map writes a file beside the output: add -o OUT, or use --source-map=inline"
        } else if self.has_imports && self.format != Format::Esm {
            "only a module can import: add --format esm, or write to a file that ends in .mjs"
        } else {
            return Ok(());
        }))
    }

    pub fn check_language(&self, source: &Source) -> Result<(), String> {
        let features = [
            ("--import", self.has_imports),
            ("the esm format", self.format == Format::Esm),
            ("--comments", self.has_comments),
        ];
        features.iter().filter(|feature| feature.1).try_for_each(|(name, _)| egg_only(name, source))
    }
}

/// What to do about a package whose names cannot be learnt.
pub fn wrapper_advice(package: &str) -> String {
    format!(
        "put the names that you need in a file host.mjs, as in `export {{ a, b }} from {package:?};`, and import that"
    )
}

/// What would otherwise end a URL's path, or be dropped from it.
const MEANINGFUL: &AsciiSet = &CONTROLS.add(b'#').add(b'%').add(b'?').add(b'\\');

/// What would also end a comment that names a source map.
const UNSAFE_IN_COMMENT: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'<').add(b'>');

/// A relative path, with `/` between its parts, as an `import` takes it. It starts with a dot so as
/// not to name a package, and it escapes as little as it can, since bundlers do not decode escapes.
pub fn specifier(path: &[u8]) -> String {
    let escape = |bytes: &[u8]| percent_encode(bytes, MEANINGFUL).to_string();
    let mut text = String::from(if path.starts_with(b"../") { "" } else { "./" });
    for chunk in path.utf8_chunks() {
        text.extend(
            chunk.valid().chars().map(|c| if c.is_ascii() { escape(&[c as u8]) } else { c.into() }),
        );
        text += &escape(chunk.invalid());
    }
    text
}

/// A specifier as source maps take it, in plain ASCII.
pub fn map_url(specifier: &str) -> String {
    // A colon would make the first part of a bare path look like a scheme.
    let url = specifier.strip_prefix("./").filter(|bare| !bare.contains(':')).unwrap_or(specifier);
    percent_encode(url.as_bytes(), UNSAFE_IN_COMMENT).to_string()
}

/// Ends the code with a comment that leads to its map at `url`, or else holds the map.
pub fn link_map(code: &mut String, format: Format, json: &str, url: Option<String>) {
    let inline = || {
        format!("data:application/json;base64,{}", base64::prelude::BASE64_STANDARD.encode(json))
    };
    let end = if format == Format::Html { code.rfind("</script>") } else { None };
    let comment = format!("//# sourceMappingURL={}\n", url.unwrap_or_else(inline));
    code.insert_str(end.unwrap_or(code.len()), &comment);
}
