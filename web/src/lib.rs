//! The files of the calculator page, built into the binary so that `uniterp serve` needs no others.

macro_rules! served {
    ($name:literal, $type:literal) => {
        served!(concat!("/", $name), $name, $type)
    };
    ($route:expr, $name:literal, $type:literal) => {
        (
            $route,
            concat!("text/", $type, "; charset=utf-8"),
            include_str!(concat!("../page/", $name)),
        )
    };
}

/// The route, the media type and the text of each file.
pub const FILES: [(&str, &str, &str); 15] = [
    served!("/", "index.html", "html"),
    served!("style.css", "css"),
    served!("app.js", "javascript"),
    served!("backend.js", "javascript"),
    served!("diagrams.js", "javascript"),
    served!("dom.js", "javascript"),
    served!("editors.js", "javascript"),
    served!("examples.js", "javascript"),
    served!("files.js", "javascript"),
    served!("graph.js", "javascript"),
    served!("logics.js", "javascript"),
    served!("results.js", "javascript"),
    served!("terms.js", "javascript"),
    served!("theory.js", "javascript"),
    served!("work.js", "javascript"),
];
