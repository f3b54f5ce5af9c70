//! The interpreter in `fixtures/readers`, and a report card as the tests read it.

use serde_json::Value;

use crate::support::Sandbox;

pub const CHAPTER: &str = include_str!("../../../fixtures/readers/chapter.js");
pub const EXERCISES: [(&str, &str); 3] = [
    ("arrays.js", include_str!("../../../fixtures/readers/arrays.js")),
    ("comments.js", include_str!("../../../fixtures/readers/comments.js")),
    ("set.js", include_str!("../../../fixtures/readers/set.js")),
];

pub fn whole() -> String {
    EXERCISES.iter().fold(CHAPTER.into(), |text, (_, exercise)| text + exercise)
}

pub fn with_slips(slips: &[(&str, &str)]) -> Sandbox {
    let mistype = |text: String, (right, wrong): &(&str, &str)| {
        assert!(text.contains(right), "{right}");
        text.replace(right, wrong)
    };
    Sandbox::with(&[("egg.js", &slips.iter().fold(whole(), mistype))])
}

/// The chapter from one text up to another.
pub fn part(from: &str, to: &str) -> &'static str {
    &CHAPTER[CHAPTER.find(from).unwrap()..CHAPTER.rfind(to).unwrap()]
}

pub struct Card(pub Value);

impl Card {
    #[track_caller]
    pub fn of(sandbox: &Sandbox, args: &[&str]) -> Self {
        let run = sandbox.eggc(&[&["grade", "--json"], args].concat());
        let card = Self(serde_json::from_str(&run.stdout).expect(&run.stderr));
        assert_eq!(run.status, Some(i32::from(card.0["passed"] != card.0["total"])));
        card
    }

    pub fn rules(&self) -> Vec<&str> {
        let findings = self.0["findings"].as_array().unwrap();
        findings.iter().map(|it| it["rule"].as_str().unwrap()).collect()
    }

    pub fn rows(&self, status: &str) -> String {
        let rows = self.0["topics"].as_array().unwrap().iter().filter(|it| it["status"] == status);
        rows.map(|it| it["topic"].as_str().unwrap()).collect::<Vec<_>>().join(", ")
    }

    /// That of the first finding.
    pub fn note(&self) -> String {
        self.0["findings"][0]["note"].as_str().unwrap_or_default().into()
    }

    pub fn remarks(&self) -> String {
        let remarks = self.0["remarks"].as_array().unwrap().iter();
        remarks.map(|remark| remark.as_str().unwrap()).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn assert_perfect(&self) {
        assert!(self.0["passed"] == self.0["total"], "{:#}", self.0["findings"]);
        assert!(self.0["total"].as_u64() > Some(230), "{:#}", self.0);
    }
}
