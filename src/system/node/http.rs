//! A web server on loopback.

use std::io;

use serde_json::json;

use super::calls::{Ticket, wait_for};
use crate::system::{LARGEST_BODY, Request, Response};

pub async fn serve(
    port: u16,
    on_listening: impl FnOnce(u16),
    answer: impl Fn(Request) -> Response + Send + Sync + 'static,
) -> io::Result<()> {
    on_listening(wait_for("listen", json!([port, LARGEST_BODY])).await?);
    let mut response = None;
    loop {
        let (request, body) = Ticket::new("respond", json!([response]), &[]).later().await?;
        response = Some(answer(Request { body: Some(body), ..request }));
    }
}
