//! Written by `generated.rs`: run its tests with `SENTENTIAL_BLESS=1` to update this file.

sentential::grammar! {
    #[algorithm(ll1)] mod g0(out: &mut crate::generated::Tokens);
    token T0 = r#"Aab\x{20}(b(A)*)*(\p{L}([ak0*"~\x00])?b)*"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "aabakbabbab" => { out.push((1, span!().range())) } | "kk" => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g1(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"\x{5F}(kb|[^a-z0-9]([\x00-\x7F&&[^\-]])?(([1-9]|a))?)"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "\t a" => { out.push((2, span!().range())) } | "ab" => { out.push((3, span!().range())) } | "A-" => { out.push((4, span!().range())) } | "aba" => { out.push((5, span!().range())) } | "-a" => { out.push((6, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[algorithm(lalr1)] mod g2(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    token T1 = r#"\x{A}9k(b)*(k)*"#;
    contextual T1;
    token T2 = r#"bkb\x{7E}"#;
    contextual "kkkaaabb";
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "B" => { out.push((3, span!().range())) } | "kkkaaabb" => { out.push((4, span!().range())) } | "kk9K" => { out.push((5, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "B" => { out.push((3, span!().range())) } | "kk9K" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g3(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"kA\x{E9}\x{0}"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "abz" => { out.push((2, span!().range())) } | "bbabakbkbba" => { out.push((3, span!().range())) } | "kbkbkbabkak" => { out.push((4, span!().range())) } | "aa" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g4(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-z])*"#;
    token T1 = r#"a.(\x{C9})*0([^a-z0-9])?([a-z](b)*(\s(.)*)*\x{7E})?"#;
    token T2 = r#"\x{2A}(([^*]|9)(\x{C9}(b)*)?|[^a-z0-9](([a-z]|a))*)"#;
    token T3 = r#"Z[a-z]"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | T3 => { out.push((3, span!().range())) } | "\nkk*€bk0" => { out.push((4, span!().range())) } | "É" => { out.push((5, span!().range())) } | "abk" => { out.push((6, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g5(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    token T1 = r#"\x{212A}"#;
    token T2 = r#"a[a-z]([a-zA-Z0-9_])*([^a-z0-9](b)*b)*(\x{A0}[a-z]|(k|B))"#;
    contextual T2;
    token T3 = r#"\x{E9}[a-zA-Z_]k([a-z]b)*(k(.)*[ \t\n])*"#;
    contextual T3;
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "bkbabbabbbk" => { out.push((4, span!().range())) } | "ak" => { out.push((5, span!().range())) };
    Odd: () ::= T2 => { out.push((2, span!().range())) } | T3 => { out.push((3, span!().range())) } | "ak" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g6(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-z])*"#;
    token T1 = r#"ab\x{5C}\x{A}B(b)*(.(b)*[1-9])*"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "kak" => { out.push((2, span!().range())) } | "aakabkbb" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g7(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"\x{2A}\x{7E}b\x{7E}(\x{9}(.|[a-zA-Z0-9_]))*"#;
    token T2 = r#"(bBb|\x{7E})"#;
    skip r#"\x{C9}a"#;
    skip r#"\s(\s)*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "k" => { out.push((4, span!().range())) } | "a" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g8(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-z])*"#;
    contextual T0;
    token T1 = r#"(k([a-zA-Z0-9_])?|[ \t\n])k"#;
    token T2 = r#"1[0-9](k)*k(akb(([a-zA-Z0-9_]|b))*\s[^"\\\x00-\x1F])*kaak[^*](\x{2D})*"#;
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "a" => { out.push((3, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) } | T2 => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[bytes] #[algorithm(ll1)] mod g9(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-zA-Z0-9_])*"#;
    token T1 = r#"\x{2D}([^*]|[a-zA-Z0-9_])(\x{2A})?((k\x{20}|[1-9]([1-9])?))?"#;
    token T2 = r#"9([ \t\n](k)*|[\x00-\x7F&&[^\-]])([ak0*"~\x00][a-z](([\x00-\x7F&&[^\-]]|[0-9]))*)*"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "bkk" => { out.push((3, span!().range())) } | "kbbkbkkkabb" => { out.push((4, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g10(out: &mut crate::generated::Tokens);
    token T0 = r#"\x{20AC}(a([0-9])?([ \t\n])*[ab](k)*|[^*]([\x00-\x7F&&[^\-]])?(.([a-zA-Z_])?)*k)"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "bab" => { out.push((1, span!().range())) } | "kbkakabk" => { out.push((2, span!().range())) } | "\"B~Kabbk" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(lalr1)] mod g11(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    skip r#"9[ak0*"~\x00]"#;
    token T2 = r#"b\x{5C}(b\x{A}K)?"#;
    contextual "kak";
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T2 => { out.push((2, span!().range())) } | "kak" => { out.push((3, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[algorithm(ll1)] mod g12(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-zA-Z0-9_])*"#;
    token T1 = r#"\x{A0}k"#;
    skip r#"\s(\s)*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "abb" => { out.push((2, span!().range())) } | "a" => { out.push((3, span!().range())) } | "bk" => { out.push((4, span!().range())) } | "b" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g13(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"zk\x{9}"#;
    skip r#"[a-zA-Z0-9_]"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "b" => { out.push((3, span!().range())) } | "kkaabaak" => { out.push((4, span!().range())) } | "kba" => { out.push((5, span!().range())) } | "a" => { out.push((6, span!().range())) } | "k0😀ab\u{a0}\\\u{a0}" => { out.push((7, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[algorithm(lalr1)] mod g14(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-zA-Z0-9_])*"#;
    contextual T0;
    token T1 = r#"\x{22}k"#;
    verbatim T1;
    token T2 = r#"a"#;
    contextual "\\ba";
    contextual "akkk";
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "b" => { out.push((4, span!().range())) } | "\\ba" => { out.push((5, span!().range())) } | "akkk" => { out.push((6, span!().range())) } | "a" => { out.push((7, span!().range())) };
    Odd: () ::= T2 => { out.push((2, span!().range())) } | "babb" => { out.push((3, span!().range())) } | "b" => { out.push((4, span!().range())) } | "akkk" => { out.push((6, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g15(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"[ \t\n]"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "a" => { out.push((2, span!().range())) } | "K\\ak" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g16(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-z])*"#;
    token T1 = r#"k"#;
    skip r#"\s(\s)*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "kbka" => { out.push((2, span!().range())) } | "😀bakaka1B\né" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(lalr1)] mod g17(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    contextual T0;
    token T1 = r#"B\x{20}z"#;
    token T2 = r#"ab"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g18(out: &mut crate::generated::Tokens);
    token T0 = r#"b[0-9](a)?(k(\x{0})*[\x00-\x7F&&[^\-]])*((b|0b))?"#;
    token T1 = r#"9(\x{A0})*((\x{7E}|\x{1F600}))?(k[^a-z0-9][ \t\n]K)*"#;
    token T2 = r#"b"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "abkbabak" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[algorithm(lalr1)] mod g19(out: &mut crate::generated::Tokens);
    token T0 = r#"\x{20}\s(k)*[a-z](\x{1F600}[1-9])*((\s|[a-z])([ab])*\x{5F}([1-9])*k)*ab"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "\n\0zkabb\"" => { out.push((1, span!().range())) } | "b" => { out.push((2, span!().range())) } | "a" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(lalr1)] mod g20(out: &mut crate::generated::Tokens);
    skip r#"kBa(A)*(1)*"#;
    token T1 = r#"0\x{22}\x{2D}([^a-z0-9](a)*A)?([a-zA-Z_](\x{5F})?(b([^*])*[a-z])*)*"#;
    verbatim T1;
    contextual "ak";
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T1 => { out.push((1, span!().range())) } | "a_" => { out.push((2, span!().range())) } | "bbbk" => { out.push((3, span!().range())) };
    Odd: () ::= "bkka" => { out.push((4, span!().range())) } | "ak" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g21(out: &mut crate::generated::Tokens);
    token T0 = r#"a(bb|b(9)?)(\x{9})*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "\"k\\" => { out.push((1, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[algorithm(lalr1)] mod g22(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"ak"#;
    skip r#"a0a\x{22}\x{C9}"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "😀a" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g23(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    contextual T0;
    token T1 = r#"aBb\x{22}\x{7E}"#;
    contextual T1;
    skip r#"B"#;
    token T3 = r#"1\x{5C}(b([ \t\n]\x{212A})*)*"#;
    verbatim "\\A";
    contextual "k";
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T3 => { out.push((3, span!().range())) } | "k" => { out.push((5, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "\\A" => { out.push((4, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g24(out: &mut crate::generated::Tokens);
    token T0 = r#"bb([a-zA-Z_](9)*)*([0-9]([a-zA-Z0-9_])?(a(\x{7E})*[1-9])*)*k(b)*(k)*"#;
    token T1 = r#"a0(\x{9}\x{22}b)?"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "akka" => { out.push((2, span!().range())) } | "k" => { out.push((3, span!().range())) } | "kkkabakb" => { out.push((4, span!().range())) } | "b\\k\\" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[ignore_case] #[bytes] #[algorithm(lalr1)] mod g25(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    token T1 = r#"a9"#;
    token T2 = r#"bakba"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "bbaabkkb" => { out.push((3, span!().range())) } | "bakaabkakaa" => { out.push((4, span!().range())) } | "b" => { out.push((5, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g26(out: &mut crate::generated::Tokens);
    skip r#"b[ \t\n]"#;
    token T1 = r#"a([^"\\\x00-\x1F]|[^*])([a-zA-Z0-9_]|b)(k)*"#;
    token T2 = r#"k\x{20AC}([a-zA-Z0-9_](\x{9})*\x{A0})*k[a-z]"#;
    contextual "1bKébéKk";
    contextual "k";
    verbatim "bkbk";
    verbatim "\\akk*Aa\u{a0}kbb";
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T1 => { out.push((1, span!().range())) } | "1bKébéKk" => { out.push((3, span!().range())) } | "k" => { out.push((4, span!().range())) } | "bkbk" => { out.push((5, span!().range())) } | "\\akk*Aa\u{a0}kbb" => { out.push((6, span!().range())) } | "b" => { out.push((7, span!().range())) };
    Odd: () ::= T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "1bKébéKk" => { out.push((3, span!().range())) } | "k" => { out.push((4, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g27(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-z]([a-z])*"#;
    token T1 = r#"k[ab]"#;
    token T2 = r#"\x{20}"#;
    token T3 = r#"[ab]ba(k)*\s([^"\\\x00-\x1F](z)*(k([0-9])*[ak0*"~\x00])*[^"\\\x00-\x1F]\p{L})?"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | T3 => { out.push((3, span!().range())) } | "a" => { out.push((4, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g28(out: &mut crate::generated::Tokens);
    token T0 = r#"\x{5F}(b)*(k9ak)*((a([ \t\n])*a|[^*](z)?))*"#;
    skip r#"kb"#;
    skip r#"\s(\s)*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "bab\u{a0}" => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g29(out: &mut crate::generated::Tokens);
    token T0 = r#"kk9(a)*kK"#;
    contextual T0;
    token T1 = r#"\x{E9}(a)?"#;
    contextual T1;
    skip r#"k\x{5F}"#;
    contextual "a\n";
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "b" => { out.push((3, span!().range())) } | "B-ab" => { out.push((4, span!().range())) } | "a\n" => { out.push((5, span!().range())) } | "ak" => { out.push((6, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "b" => { out.push((3, span!().range())) } | "a\n" => { out.push((5, span!().range())) } | "ak" => { out.push((6, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(ll1)] mod g30(out: &mut crate::generated::Tokens);
    token T0 = r#"(([\x00-\x7F&&[^\-]]|[^*])[ab]|\x{9}\x{22}b)"#;
    token T1 = r#"[ak0*"~\x00](k)?"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "kb" => { out.push((2, span!().range())) } | "ba" => { out.push((3, span!().range())) } | "kbka" => { out.push((4, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g31(out: &mut crate::generated::Tokens);
    token T0 = r#"9\x{C9}(\x{0}[ \t\n])?(\x{7E}\x{C9})?"#;
    skip r#"\x{20}"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | "bkkbkaab" => { out.push((1, span!().range())) } | "\n" => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(lalr1)] mod g32(out: &mut crate::generated::Tokens);
    token T0 = r#"[\x00-\x7F&&[^\-]]([a-z])*([^"\\\x00-\x1F])*([ak0*"~\x00])*a(0)*([ak0*"~\x00])*k([^"\\\x00-\x1F])*"#;
    contextual T0;
    verbatim "bk";
    contextual "~ak\"aAkkkak";
    contextual "a\nab";
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | "bk" => { out.push((1, span!().range())) } | "~ak\"aAkkkak" => { out.push((2, span!().range())) };
    Odd: () ::= "a\nab" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[algorithm(ll1)] mod g33(out: &mut crate::generated::Tokens);
    token T0 = r#"A(\p{L}([0-9])*b([^"\\\x00-\x1F]([a-z])?)*([0-9]|[a-zA-Z0-9_]))*(Ba|[^*](A)*)"#;
    token T1 = r#"\x{A0}k([^*])*(\x{2D}(A)*a)*\x{2D}(a)?([^*])*b\x{20}(([^*]|\p{L}))*\x{22}(b)*"#;
    token T2 = r#"\x{C9}bZZa"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | T2 => { out.push((2, span!().range())) } | "1kk" => { out.push((3, span!().range())) };
}

sentential::grammar! {
    #[bytes] #[algorithm(lalr1)] mod g34(out: &mut crate::generated::Tokens);
    token T0 = r#"b[ab](k)*([a-zA-Z_])*(b0aa)*k(b)*a(\x{A}b)*[1-9]"#;
    token T1 = r#"\x{20}b"#;
    skip r#"[ \t\n]([ \t\n])*"#;
    pub All: () ::= Any*;
    Any: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "a~0aAbbk" => { out.push((2, span!().range())) };
}

sentential::grammar! {
    #[algorithm(lalr1)] mod g35(out: &mut crate::generated::Tokens);
    token T0 = r#"[a-zA-Z_]([a-zA-Z0-9_])*"#;
    token T1 = r#"\x{22}(a(1)*)*[ \t\n](z)?(K[1-9])*"#;
    contextual T1;
    token T2 = r#"k\x{E9}\x{5F}"#;
    contextual T2;
    token T3 = r#"kb([^*](b)*bk\x{7E})?"#;
    contextual T3;
    contextual "kk";
    skip r#"\x{20}"#;
    pub All: () ::= (Even (Odd All)?)?;
    Even: () ::= T0 => { out.push((0, span!().range())) } | T2 => { out.push((2, span!().range())) } | T3 => { out.push((3, span!().range())) };
    Odd: () ::= T0 => { out.push((0, span!().range())) } | T1 => { out.push((1, span!().range())) } | "kk" => { out.push((4, span!().range())) };
}

pub const ALL: [crate::generated::Parse; 36] = [
    |text, by_table, out| if by_table { g0::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g0::all::parse(text, out) },
    |text, by_table, out| if by_table { g1::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g1::all::parse(text, out) },
    |text, by_table, out| if by_table { g2::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g2::all::parse(text, out) },
    |text, by_table, out| if by_table { g3::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g3::all::parse(text, out) },
    |text, by_table, out| if by_table { g4::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g4::all::parse(text, out) },
    |text, by_table, out| if by_table { g5::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g5::all::parse(text, out) },
    |text, by_table, out| if by_table { g6::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g6::all::parse(text, out) },
    |text, by_table, out| if by_table { g7::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g7::all::parse(text, out) },
    |text, by_table, out| if by_table { g8::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g8::all::parse(text, out) },
    |text, by_table, out| if by_table { g9::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g9::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g10::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g10::all::parse(text, out) },
    |text, by_table, out| if by_table { g11::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g11::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g12::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g12::all::parse(text, out) },
    |text, by_table, out| if by_table { g13::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g13::all::parse(text, out) },
    |text, by_table, out| if by_table { g14::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g14::all::parse(text, out) },
    |text, by_table, out| if by_table { g15::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g15::all::parse(text, out) },
    |text, by_table, out| if by_table { g16::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g16::all::parse(text, out) },
    |text, by_table, out| if by_table { g17::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g17::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g18::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g18::all::parse(text, out) },
    |text, by_table, out| if by_table { g19::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g19::all::parse(text, out) },
    |text, by_table, out| if by_table { g20::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g20::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g21::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g21::all::parse(text, out) },
    |text, by_table, out| if by_table { g22::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g22::all::parse(text, out) },
    |text, by_table, out| if by_table { g23::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g23::all::parse(text, out) },
    |text, by_table, out| if by_table { g24::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g24::all::parse(text, out) },
    |text, by_table, out| if by_table { g25::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g25::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g26::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g26::all::parse(text, out) },
    |text, by_table, out| if by_table { g27::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g27::all::parse(text, out) },
    |text, by_table, out| if by_table { g28::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g28::all::parse(text, out) },
    |text, by_table, out| if by_table { g29::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g29::all::parse(text, out) },
    |text, by_table, out| if by_table { g30::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g30::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g31::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g31::all::parse(text, out) },
    |text, by_table, out| if by_table { g32::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g32::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g33::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g33::all::parse(text, out) },
    |text, by_table, out| if by_table { g34::all::recover(text.as_bytes(), out).1.pop().map_or(Ok(()), Err) } else { g34::all::parse(text.as_bytes(), out) },
    |text, by_table, out| if by_table { g35::all::recover(text, out).1.pop().map_or(Ok(()), Err) } else { g35::all::parse(text, out) },
];
