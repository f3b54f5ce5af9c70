//! The parts of Egg that someone else's implementation may lack.

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Feature {
    /// array, length and element
    Arrays,
    /// From # to the end of the line
    Comments,
    /// The special form set
    Set,
    /// Programs that fail, or do not parse
    Errors,
    /// Coercions, fractions, the host, and printing anything but strings and whole numbers
    Javascript,
}

impl Feature {
    /// Whether the text alone shows that a program needs this. For the last two, its run may show more.
    pub fn is_written_in(self, text: &str) -> bool {
        let (words, has_comment) = scan(text);
        match self {
            Self::Arrays => words.iter().any(|word| ["array", "length", "element"].contains(word)),
            Self::Comments => has_comment,
            Self::Set => words.contains(&"set"),
            Self::Errors => false,
            // What counts as a blank or a letter beyond ASCII is JavaScript's choice.
            Self::Javascript => {
                words.contains(&"/") || text.contains(|c| !matches!(c, ' '..='~' | '\n' | '\t'))
            }
        }
    }
}

/// The words outside strings and comments, and whether there is a comment. The text need not parse.
fn scan(mut text: &str) -> (Vec<&str>, bool) {
    let (mut words, mut has_comment) = (Vec::new(), false);
    loop {
        let (code, rest) = text.split_at(text.find(['"', '#']).unwrap_or(text.len()));
        words.extend(code.split(|c: char| c.is_whitespace() || "(),".contains(c)));
        let closer = match rest.chars().next() {
            None => return (words, has_comment),
            Some('#') => '\n',
            Some(quote) => quote,
        };
        has_comment |= closer == '\n';
        text = rest[1..].split_once(closer).map_or("", |(_, after)| after);
    }
}
