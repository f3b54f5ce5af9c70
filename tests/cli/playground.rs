//! The playground's server. Its page is tested in Chromium, under tests/web.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::support::{Running, Sandbox};

struct Server {
    host: String,
    _process: Running,
    sandbox: Sandbox,
}

impl Server {
    fn start() -> Self {
        let sandbox = Sandbox::with(&[("mine.egg", "print(\"mine\")"), ("secret.txt", "secret")]);
        let mut process = sandbox.start(&["playground", "mine.egg", "--port", "0"]);
        let host = process.expect("http://127.0.0.1:").split('/').nth(2).unwrap().into();
        Self { host, _process: process, sandbox }
    }

    fn exchange(&self, request: &[u8]) -> String {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        // The server may hang up on a bad request before it has all been sent.
        _ = stream.write_all(request).and_then(|()| stream.shutdown(Shutdown::Write));
        let mut response = Vec::new();
        _ = stream.read_to_end(&mut response);
        String::from_utf8_lossy(&response).into()
    }

    fn request(&self, start: &str, headers: &str, body: &str) -> String {
        let (host, length) = (&self.host, body.len());
        self.exchange(format!("{start} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length}\r\n{headers}\r\n{body}").as_bytes())
    }
}

#[test]
fn it_serves_its_page_and_the_one_file() {
    let server = Server::start();
    assert!(
        server.request("GET /", "", "").contains("content-security-policy: default-src 'self'")
    );
    assert!(server.request("GET /start", "", "").contains(r#"print(\"mine\")"#));
    for path in ["/secret.txt", "/mine.egg", "/cli/playground/page/../../../secret.txt"] {
        assert!(server.request(&format!("GET {path}"), "", "").starts_with("HTTP/1.1 404"));
    }
}

#[test]
fn the_paths_of_earlier_releases_still_answer() {
    let server = Server::start();
    for path in
        ["/worker.js", "/grader.js", "/egg.js", "/emit/inspect.js", "/cli/playground/page/main.js"]
    {
        assert!(
            server.request(&format!("GET {path}"), "", "").starts_with("HTTP/1.1 200"),
            "{path}"
        );
    }
}

#[test]
fn it_compiles_without_running() {
    let server = Server::start();
    let response = server.request("POST /compile", "", "while(true, print(x))");
    assert!(response.contains("while (true)") && response.contains("undefined-name"), "{response}");
}

#[test]
fn it_answers_only_its_own_page() {
    let server = Server::start();
    let port = server.host.split(':').nth(1).unwrap();
    let foreign_host = server
        .exchange(format!("GET /start HTTP/1.1\r\nHost: example.test:{port}\r\n\r\n").as_bytes());
    assert!(foreign_host.starts_with("HTTP/1.1 403"), "{foreign_host}");
    for (origin, status) in
        [("http://example.test", 403), ("null", 403), (&format!("http://{}", server.host), 200)]
    {
        let response = server.request("POST /compile", &format!("Origin: {origin}\r\n"), "1");
        assert!(response.starts_with(&format!("HTTP/1.1 {status}")), "{origin}");
    }
}

#[test]
fn it_outlives_bad_requests() {
    let server = Server::start();
    let _idle = TcpStream::connect(&server.host).unwrap();
    assert!(server.request("POST /compile", "", &" ".repeat(2 << 20)).starts_with("HTTP/1.1 413"));
    assert!(server.request("DELETE /compile", "", "").starts_with("HTTP/1.1 405"));
    assert!(server.request("POST /compile", "", &"f(".repeat(100_000)).contains("nesting limit"));
    server.exchange(b"\xFF\xFE nonsense\r\n\r\n");
    server.exchange(
        format!(
            "POST /compile HTTP/1.1\r\nHost: {}\r\nContent-Length: 99999999999999\r\n\r\n1",
            server.host
        )
        .as_bytes(),
    );
    server.exchange(&[b'a'; 100_000]);
    assert!(server.request("POST /compile", "", "print(1)").contains("console.log(1)"));
}

#[test]
fn a_port_in_use_is_an_error() {
    let server = Server::start();
    server
        .sandbox
        .eggc(&["playground", "--port", server.host.split(':').nth(1).unwrap()])
        .fails(2, "another --port");
}
