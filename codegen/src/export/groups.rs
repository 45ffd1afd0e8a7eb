//! The actions of an exported grammar whose types have no names: those in groups, and those that take their values.
//!
//! The actions of one alternative become the fields of a struct, so that all can share an opaque type:
//!
//! ```text
//! op:("+" => { Op::Add }) => { op.name() }      pub struct __Actions4<G> { pub __code2: fn() -> G, pub __code5: fn(G) -> String }
//!                                               pub fn __actions4() -> __Actions4<impl Sized>
//! ```

use crate::imports::Exporter;
use crate::imports::groups::function_name;
use crate::scope::{Scope, local};
use proc_macro2::{Ident, TokenStream};
use sentential_core::grammar::value::{Type, Values};
use sentential_core::ids::Place;

/// The struct for one alternative. Groups must be added before what takes their values.
#[derive(Default)]
pub struct Actions {
    /// The numbers of the inferred types.
    opaque: Vec<usize>,
    fields: TokenStream,
    closures: TokenStream,
}

impl Actions {
    /// With the struct's parameters for the inferred types.
    pub fn ty(&mut self, scope: &Scope, ty: &Type, values: &Values) -> TokenStream {
        let ty = self.with_parameters(ty);
        scope.ty(&ty, values, &self.parameters())
    }

    fn with_parameters(&mut self, ty: &Type) -> Type {
        let Type::Inferred(number) = ty else { return ty.map(&mut |part| self.with_parameters(part)) };
        self.opaque.extend((!self.opaque.contains(number)).then_some(*number));
        Type::Parameter(self.opaque.iter().take_while(|known| *known != number).count())
    }

    fn parameters(&self) -> Vec<Ident> {
        (0..self.opaque.len()).map(|index| local(format!("__Group{index}"))).collect()
    }

    pub fn add(&mut self, name: &Ident, pointer: TokenStream, closure: TokenStream) {
        self.fields.extend(code!(pub #name: #pointer,));
        self.closures.extend(code!(#name: #closure,));
    }

    pub fn items(&self, scope: &Scope, exporter: Exporter, alternative: Place) -> TokenStream {
        let (Scope { generics, generic_names, where_clause, .. }, Actions { fields, closures, .. }) = (scope, self);
        let (name, function) = (local(exporter.name("__Actions", alternative)), function_name(exporter, alternative));
        let extended = |generics: &TokenStream, more: TokenStream| {
            let mut tokens = Vec::from_iter(generics.clone());
            tokens.pop();
            let comma = (!scope.module.generics.is_empty()).then(|| code!(,));
            code!(#(#tokens)* #comma #more>)
        };
        let (parameters, marker) = (self.parameters(), scope.marker_type());
        let opaque = parameters.iter().map(|_| code!(impl ::core::marker::Sized));
        let (declared, result) =
            (extended(generics, code!(#(#parameters),*)), extended(generic_names, code!(#(#opaque),*)));
        code! {
            pub struct #name #declared #where_clause { #fields __marker: #marker }

            #[inline(always)]
            pub fn #function #generics() -> #name #result #where_clause {
                // As the last expression, the actions would see the opaque types.
                let __all = #name { #closures __marker: __rt::PhantomData };
                __all
            }
        }
    }
}
