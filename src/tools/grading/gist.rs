//! Picks out what matters from the error message of a command.

/// The error and its place, from all that a command said as it failed.
pub fn gist(message: &str) -> String {
    let lines: Vec<&str> = message.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let last_that =
        |is_wanted: fn(&str) -> bool| lines.iter().copied().rfind(|line| is_wanted(line));

    let error = last_that(names_error_class).or(last_that(is_message)).unwrap_or_default();
    // Node names the innermost place first, and Python last.
    let nodes_place = lines.iter().copied().find(|line| line.starts_with("at "));
    match nodes_place.or(last_that(|line| line.starts_with("File \""))) {
        Some(place) => format!("{error}\n  {place}"),
        None => error.into(),
    }
}

fn names_error_class(line: &str) -> bool {
    let first_word = line.split([':', ' ']).next().unwrap_or_default();
    first_word.ends_with("Error") || first_word.ends_with("Exception")
}

/// Whether a line is more than a stack frame, or what Node and Rust add to every failure.
fn is_message(line: &str) -> bool {
    !["at ", "Node.js ", "(Use `", "note: "].iter().any(|start| line.starts_with(start))
}
