//! The `grammar!` macro. Use it through the `sentential` crate.
