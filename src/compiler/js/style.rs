//! How the JavaScript is to be printed.

#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    pub minify: bool,
    pub has_comments: bool,
    pub has_explanations: bool,
    pub has_source_map: bool,
}

/// The kinds of file that eggc makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A self-contained script that needs only `console.log`.
    #[default]
    Script,
    /// An ES module that exports the program's value and its top-level variables.
    Esm,
    /// A self-contained web page that shows what the program prints.
    Html,
}

impl Format {
    pub(crate) fn named(name: &str) -> Result<Self, String> {
        match name {
            "script" => Ok(Self::Script),
            "esm" => Ok(Self::Esm),
            "html" => Ok(Self::Html),
            _ => Err("expected script, esm or html".into()),
        }
    }
}
