//! lalrpop over a logos lexer, with both of lalrpop's back ends.
#[cfg(feature = "full")]
mod expr_lexer;
#[cfg(feature = "full")]
mod full;
mod json_lexer;
#[cfg(feature = "full")]
pub use full::CONTENDERS;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    tree
);

fn tokens<'a, T>(src: &'a str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: logos::Logos<'a, Source = [u8], Error = (), Extras = ()>,
{
    T::lexer(src.as_bytes()).spanned().map(|(t, span)| Ok((span.start, t?, span.end)))
}

pub fn tree(src: &str) -> Option<common::Json<'_>> {
    tree::ValueParser::new().parse(src, tokens::<json_lexer::Tok>(src)).ok()
}
