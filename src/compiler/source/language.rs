//! The two languages, and their names.

use std::path::Path;

use super::Source;

/// The languages that eggc reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Egg, from *Eloquent JavaScript*.
    #[default]
    Egg,
    /// seqalt, in which values and operators alternate.
    Seqalt,
}

impl Language {
    /// This is also its file extension.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Egg => "egg",
            Self::Seqalt => "seqalt",
        }
    }

    pub(crate) fn named(name: &str) -> Result<Self, String> {
        let known = [Self::Egg, Self::Seqalt].into_iter().find(|it| it.name() == name);
        known.ok_or_else(|| "expected egg or seqalt".into())
    }

    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        Self::named(&path.extension()?.to_str()?.to_ascii_lowercase()).ok()
    }
}

impl Source {
    /// Refuses a seqalt source where a feature does not apply to it.
    pub(crate) fn require_egg(&self, feature: &str) -> Result<(), String> {
        match self.language {
            Language::Egg => Ok(()),
            Language::Seqalt => {
                Err(format!("{feature} works only with Egg, and {} is seqalt", self.name))
            }
        }
    }
}
