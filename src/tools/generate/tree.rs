//! A generated program. The shape serves both languages, so that one shrinker does too.

use std::fmt;

use super::random::Rng;

#[derive(Clone)]
pub enum Tree {
    /// A token, as it is written.
    Atom(String),
    /// Egg: an operator, then its arguments.
    Apply(Vec<Tree>),
    /// seqalt: an opening bracket, which the whole program lacks, and what is inside.
    Sequence(&'static str, Vec<Tree>),
}

impl From<&str> for Tree {
    fn from(token: &str) -> Self {
        Self::atom(token)
    }
}

impl Tree {
    pub fn atom(text: impl ToString) -> Self {
        Self::Atom(text.to_string())
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Atom(text) => Some(text),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Atom(_) => &[],
            Self::Apply(children) | Self::Sequence(_, children) => children,
        }
    }

    pub fn with_children(&self, children: Vec<Self>) -> Self {
        match self {
            Self::Atom(_) => self.clone(),
            Self::Apply(_) => Self::Apply(children),
            Self::Sequence(bracket, _) => Self::Sequence(bracket, children),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Self::size).sum::<usize>()
    }

    /// Some small subtree.
    pub fn part(&self, rng: &mut Rng) -> &Self {
        let branches: Vec<_> =
            self.children().iter().filter(|child| !child.children().is_empty()).collect();
        match rng.choice(branches) {
            Some(child) if self.size() > 30 => child.part(rng),
            _ => self,
        }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(text) => f.write_str(text),
            Self::Sequence(bracket, items) => {
                f.write_str(bracket)?;
                write_separated(f, items, " ")?;
                f.write_str(match *bracket {
                    "(" => ")",
                    "[" => "]",
                    "{" => "}",
                    _ => "",
                })
            }
            Self::Apply(children) => {
                let (operator, args) = children.split_first().ok_or(fmt::Error)?;
                write!(f, "{operator}(")?;
                write_separated(f, args, ", ")?;
                f.write_str(")")
            }
        }
    }
}

fn write_separated(f: &mut fmt::Formatter<'_>, items: &[Tree], separator: &str) -> fmt::Result {
    let mut items = items.iter().enumerate();
    items.try_for_each(|(index, item)| {
        write!(f, "{}{item}", if index == 0 { "" } else { separator })
    })
}
