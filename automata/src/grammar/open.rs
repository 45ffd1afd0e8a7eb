//! Sees through the types that the user wrote: `Option<Expr>` in a rule's head is the type of `Expr?`.

use super::value::{DerivedId, Type, Values, Written};
use crate::notation::{Form, WrittenType};
use std::sync::Arc;

/// No alias is likely to have one of these names.
const WELL_KNOWN: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String";

impl Type {
    /// `parameters` are what those of its rule stand for.
    pub(super) fn written(ty: Arc<WrittenType>, parameters: &[(String, Type)]) -> Type {
        let named = parameters.iter().filter(|(name, _)| ty.names.contains(name));
        match (&ty.form, named.clone().next()) {
            (Form::Name(name), Some((only, argument))) if name == only && ty.parts.is_empty() => argument.clone(),
            _ => {
                let parameters = named.cloned().collect();
                Type::Written(Written(ty), parameters)
            }
        }
    }

    /// The types directly inside a written one.
    pub fn written_parts(&self) -> Vec<Type> {
        let Type::Written(Written(ty), parameters) = self else { return Vec::new() };
        ty.parts.iter().map(|part| Type::written(part.clone(), parameters)).collect()
    }
}

impl Values {
    /// The derived type with this Rust name.
    pub fn named(&self, name: &str) -> Option<DerivedId> {
        self.derived.ids().find(|&id| self.derived[id].name == name)
    }

    /// The derived type that a written one is another spelling of; or else the type as it is.
    pub(super) fn resolve(&self, ty: Type) -> Type {
        let Type::Written(Written(written), _) = &ty else { return ty };
        let Form::Name(name) = &written.form else { return ty };
        let has_other_lifetime = written.names.iter().any(|name| name.starts_with('\'') && name != "'input");
        match self.named(name) {
            Some(id) if !has_other_lifetime && self.derived[id].parameters.len() == written.parts.len() => {
                Type::Derived(id, ty.written_parts().into_iter().map(|part| self.resolve(part)).collect())
            }
            _ => ty,
        }
    }

    /// The outermost layer of a written type, in the grammar's own terms, where it has them.
    pub fn open(&self, ty: &Type) -> Type {
        let Type::Written(Written(written), _) = ty else { return ty.clone() };
        let mut parts = ty.written_parts();
        if let Form::Name(name) = &written.form
            && let Some(id) = self.named(name)
        {
            // The header's generics come first, and a parameter that no field has is left out.
            let derived = &self.derived[id];
            let is_complete = parts.len() == derived.parameters.len();
            let argument = |index| (is_complete || derived.uses_parameter(index)).then(|| parts.pop()).flatten();
            let mut arguments = Vec::from_iter((0..derived.parameters.len()).rev().map(argument));
            arguments.reverse();
            return Type::Derived(id, arguments.into_iter().map(|ty| ty.unwrap_or(Type::None)).collect());
        }
        let wrap = match (&written.form, written.name(), &written.parts[..]) {
            (Form::InputReference, _, [target]) if self.is_input(target) => return Type::Text,
            (Form::Library(_), Some("Span"), []) => return Type::Span,
            (Form::Tuple, _, []) => return Type::None,
            (Form::Tuple, _, [_, _, ..]) => return Type::Tuple(parts),
            (_, Some("Option"), [_]) => Type::Option,
            (Form::InputReference, _, [target]) if self.has_arena && target.form == Form::Slice => {
                parts = parts[0].written_parts();
                Type::List
            }
            _ if self.has_arena => return ty.clone(),
            (_, Some("Vec"), [_]) => Type::List,
            (_, Some("Box"), [_]) => Type::Box,
            (_, Some("Boxed"), [_]) => Type::Boxed,
            _ => return ty.clone(),
        };
        wrap(Box::new(parts.remove(0)))
    }

    fn is_input(&self, ty: &WrittenType) -> bool {
        match (&ty.form, &ty.parts[..]) {
            (Form::Slice, [item]) => self.is_bytes && item.name() == Some("u8"),
            _ => !self.is_bytes && ty.name() == Some("str"),
        }
    }

    /// As [`open`](Self::open), at every depth.
    pub fn open_all(&self, ty: &Type) -> Type {
        self.open(ty).map(&mut |part| self.open_all(part))
    }

    /// The derived types, with the types of their fields opened at every depth.
    pub fn opened(&self) -> Values {
        let mut opened = Values { actions: Default::default(), derived: self.derived.clone(), ..*self };
        for variant in opened.derived.iter_mut().flat_map(|derived| &mut derived.variants) {
            variant.fields.iter_mut().for_each(|field| field.ty = self.open_all(&field.ty));
        }
        opened
    }

    /// False only if the types surely differ. A written one may be an alias, which only rustc can see through.
    pub(super) fn may_be_equal(&self, a: &Type, b: &Type) -> bool {
        let (a, b) = (self.open(a), self.open(b));
        let known = |ty: &Type| match ty {
            Type::Written(written, _) => WELL_KNOWN.split(' ').find(|&name| written.0.name() == Some(name)),
            _ => None,
        };
        let is_unknown = |ty: &Type| matches!(ty, Type::Written(..) | Type::Inferred(_)) && known(ty).is_none();
        if is_unknown(&a) || is_unknown(&b) || known(&a).is_some() {
            return is_unknown(&a) || is_unknown(&b) || known(&a) == known(&b);
        }
        let outline = |ty: &Type| ty.map(&mut |_| Type::None);
        outline(&a) == outline(&b) && a.parts().into_iter().zip(b.parts()).all(|(a, b)| self.may_be_equal(a, b))
    }
}
