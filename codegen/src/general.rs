//! The tables of `backtrack` and `operator_precedence`, whose engines are in the runtime.

use proc_macro2::{Literal, TokenStream};
use sentential_core::analysis::Sets;
use sentential_core::check::Checked;
use sentential_core::compile::Engine;
use sentential_core::pack;

/// `__ENGINE` and `__COLD_PATH`, for a `__rt::General`. With `has_machine`, `__COLD` is defined elsewhere.
pub fn items(checked: &Checked, engine: Engine, has_machine: bool) -> TokenStream {
    let grammar = &checked.grammar;
    let chart = |name: TokenStream, sets: &Sets| {
        let packed = Literal::byte_string(&pack::chart(grammar, sets));
        code!(static #name: __rt::ChartTables = __rt::ChartTables::new(#packed);)
    };
    let mut items = TokenStream::new();
    if engine == Engine::Backtrack || !has_machine {
        items.extend(chart(code!(__CHART), &Sets::without_recovery(grammar)));
    }
    let engine = match checked.operators.as_ref().filter(|_| engine == Engine::Operators) {
        Some(table) => {
            let packed = Literal::byte_string(&pack::operators(table));
            items.extend(code!(static __OPERATORS: __rt::OperatorTables = __rt::OperatorTables::new(#packed);));
            code!(Operators(&__OPERATORS))
        }
        None => code!(Backtrack(&__CHART)),
    };
    let cold = if has_machine {
        code!(Machine(&__COLD))
    } else if grammar.productions.iter().any(|production| production.recovers()) {
        items.extend(chart(code!(__RECOVERING_CHART), &checked.sets));
        code!(Chart { ordinary: &__CHART, recovering: &__RECOVERING_CHART })
    } else {
        code!(Chart { ordinary: &__CHART, recovering: &__CHART })
    };
    code! {
        #items
        static __ENGINE: __rt::Engine = __rt::Engine::#engine;
        static __COLD_PATH: __rt::Cold = __rt::Cold::#cold;
    }
}
