//! A web server on loopback.

use std::io::{self, Read};
use std::net::{Ipv4Addr, TcpListener};
use std::time::Duration;

use oxhttp::model::{self, Body};

use crate::system::{LARGEST_BODY, Request, Response};

/// Serves for ever, on any port if `port` is 0. `on_listening` hears which it is.
pub async fn serve(
    port: u16,
    on_listening: impl FnOnce(u16),
    answer: impl Fn(Request) -> Response + Send + Sync + 'static,
) -> io::Result<()> {
    // The server cannot tell which port it was given for 0, so this finds out beforehand.
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?.local_addr()?.port();
    let server = oxhttp::Server::new(move |request| send(answer(receive(request, port))))
        .bind((Ipv4Addr::LOCALHOST, port))
        .with_global_timeout(Duration::from_secs(3600))
        .spawn()?;
    on_listening(port);
    server.join()
}

fn receive(request: &mut model::Request<Body>, port: u16) -> Request {
    let mut body = Vec::new();
    let read = request.body_mut().take(LARGEST_BODY as u64 + 1).read_to_end(&mut body);
    let header = |name| Some(request.headers().get(name)?.to_str().unwrap_or_default().into());
    Request {
        method: request.method().to_string(),
        target: request.uri().path_and_query().map(ToString::to_string).unwrap_or_default(),
        host: header("host"),
        origin: header("origin"),
        port,
        body: read.ok().map(|_| body),
    }
}

fn send(Response { status, headers, body }: Response) -> model::Response<Body> {
    let start = model::Response::builder().status(status);
    let head = headers.into_iter().fold(start, |head, (name, value)| head.header(name, value));
    head.body(body.into()).expect("the headers are valid")
}
