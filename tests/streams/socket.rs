//! A server and its client, each of which waits for the other's whole message before it sends anything.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

fn body(length: &[u8], rest: &[u8]) -> Option<usize> {
    let length = u32::from_be_bytes(length.try_into().ok()?) as usize;
    (length <= rest.len()).then_some(length)
}

sentential::grammar! {
    #[bytes]
    mod wire;

    // Four bytes of length, and no mark after the body.
    token FRAME: &[u8] = r"(?s-u).{4}" then body => |text| { &text[4..] };
    pub Message: &[u8] ::= FRAME ;
}

fn send(socket: &mut TcpStream, body: &[u8], piece: usize) {
    let frame = [&(body.len() as u32).to_be_bytes(), body].concat();
    frame.chunks(piece).for_each(|piece| socket.write_all(piece).unwrap());
}

/// `None` once the peer has hung up.
fn receive(socket: &mut TcpStream, stream: &mut wire::message::Stream) -> Option<Vec<u8>> {
    // A stream that waited for more than the message would hang both sides.
    socket.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
    loop {
        if let Some(message) = stream.next() {
            return Some(message.unwrap().to_vec());
        }
        let mut chunk = [0; 100];
        let length = Some(socket.read(&mut chunk).unwrap()).filter(|&length| length > 0)?;
        stream.push(&chunk[..length]);
    }
}

#[test]
fn each_answer_comes_before_the_next_request_is_sent() {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let mut client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let (mut socket, mut requests) = (listener.accept().unwrap().0, wire::message::stream());
    [&client, &socket].iter().for_each(|end| end.set_nodelay(true).unwrap());
    let server = thread::spawn(move || {
        while let Some(mut request) = receive(&mut socket, &mut requests) {
            request.reverse();
            send(&mut socket, &request, usize::MAX);
        }
    });
    let mut answers = wire::message::stream();
    for (length, piece) in [(5, 100), (0, 1), (1, 1), (300, 1), (70_000, 1460), (1_000_000, 4096), (2, 3)] {
        let request = Vec::from_iter((0..length).map(|index: usize| (index % 251) as u8));
        send(&mut client, &request, piece);
        assert!(receive(&mut client, &mut answers).unwrap().iter().eq(request.iter().rev()), "{length}");
    }
    drop(client);
    server.join().unwrap();
}
