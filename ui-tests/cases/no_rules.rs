sentential::grammar! {
    mod lang;

    token ID = r"[a-z]+";
}

fn main() {}
