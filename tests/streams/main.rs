//! Input that comes in pieces. `tests/random` compares streams with `parse_prefix` on random grammars.

mod limits;
mod promptness;
mod signatures;
mod socket;

/// All that `next` gives now, with errors as their messages.
macro_rules! drain {
    ($stream:expr $(, $argument:expr)*) => {
        Vec::from_iter(std::iter::from_fn(|| $stream.next($($argument),*)).map(|it| it.map_err(|e| e.to_string())))
    };
}
use drain;
