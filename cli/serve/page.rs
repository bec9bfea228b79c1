//! The page's files, which are part of the binary.

macro_rules! served {
    ($name:literal, $type:literal) => {
        served!(concat!("/", $name), $name, $type)
    };
    ($route:expr, $name:literal, $type:literal) => {
        (
            $route,
            concat!("text/", $type, "; charset=utf-8"),
            include_str!(concat!("../../web/page/", $name)),
        )
    };
}

/// Each one's route, type and text.
pub const FILES: [(&str, &str, &str); 13] = [
    served!("/", "index.html", "html"),
    served!("style.css", "css"),
    served!("app.js", "javascript"),
    served!("backend.js", "javascript"),
    served!("diagrams.js", "javascript"),
    served!("dom.js", "javascript"),
    served!("editors.js", "javascript"),
    served!("examples.js", "javascript"),
    served!("files.js", "javascript"),
    served!("logics.js", "javascript"),
    served!("results.js", "javascript"),
    served!("theory.js", "javascript"),
    served!("work.js", "javascript"),
];
