//! The two places that the page comes from.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use crate::support::{Server, lacks};

/// The path under which the static page is served, since it must not mind where it lies.
const PREFIX: &str = "/~some%20one/calculator/";

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Server,
    Static,
}

pub enum Site {
    Served(Server),
    /// A host of the static page, with the paths that were asked for and are not there.
    Static {
        url: String,
        missed: Arc<Mutex<Vec<String>>>,
    },
}

impl Site {
    pub fn start(host: Host) -> Option<Self> {
        if host == Host::Server {
            return Some(Self::Served(Server::start(&["--timeout", "1h"])));
        }
        let Some(folder) = std::env::var_os("UNITERP_PAGE").map(PathBuf::from) else {
            lacks("UNITERP_PAGE names no output of web/build", "a test of the static page");
            return None;
        };
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}{PREFIX}", listener.local_addr().unwrap());
        let missed = Arc::new(Mutex::new(Vec::new()));
        let noted = missed.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (folder, noted) = (folder.clone(), noted.clone());
                std::thread::spawn(move || send(&stream, &folder, &noted));
            }
        });
        Some(Self::Static { url, missed })
    }

    pub fn url(&self) -> &str {
        match self {
            Self::Served(server) => &server.url,
            Self::Static { url, .. } => url,
        }
    }
}

/// Serves one request. Like the plainest of hosts, it knows no type for WebAssembly and sets no
/// other header.
fn send(mut stream: &TcpStream, folder: &Path, missed: &Mutex<Vec<String>>) -> Option<()> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let path = head.first()?.split(' ').nth(1)?;
    let name =
        path.strip_prefix(PREFIX).map(|name| if name.is_empty() { "index.html" } else { name });
    let Some((name, body)) =
        name.and_then(|name| Some((name, std::fs::read(folder.join(name)).ok()?)))
    else {
        missed.lock().unwrap().push(path.into());
        return stream.write_all(b"HTTP/1.0 404 Not Found\r\n\r\n").ok();
    };
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "js" => "text/javascript",
        _ => "application/octet-stream",
    };
    write!(stream, "HTTP/1.0 200 OK\r\nContent-Type: {kind}\r\n\r\n").ok()?;
    stream.write_all(&body).ok()
}
